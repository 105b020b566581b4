// Which triangle of a drawing each pixel shows, and where in it. Maps of any field, step and phase then only
// look values up. A canvas is used and not WebGL, which remote desktops and notebooks often lack.

const NOTHING = -1;
// Neighbours of different order leave hairlines between their chords, up to so many pixels wide.
const WIDEST_CRACK = 4;

class Raster {
  // `box` is [left, bottom, right, top], in metres. It is centred, and fits.
  constructor(drawing, box, width, height) {
    Object.assign(this, {drawing, width, height});
    this.scale = Math.min(width / (box[2] - box[0]), height / (box[3] - box[1]));
    this.left = (box[0] + box[2] - width / this.scale) / 2;
    this.top = (box[1] + box[3] + height / this.scale) / 2;
    this.x = drawing.x.map(x => this.column(x));
    this.y = drawing.y.map(y => this.row(y));
    this.triangles = new Int32Array(width * height).fill(NOTHING);
    this.second = new Float32Array(width * height);  // the weights of a triangle's corners
    this.third = new Float32Array(width * height);
    this.seen = [];
    for (let triangle = 0; triangle < drawing.cells.length; triangle++) this.fill(triangle);
    this.closeCracks(height, width, width, 1);
    this.closeCracks(width, 1, height, width);
    this.regions = this.triangles.map(triangle => triangle < 0 ? NOTHING : drawing.regions[drawing.corners[3 * triangle]]);
    this.outlines = this.edgesOf(this.regions);
  }

  column(x) { return (x - this.left) * this.scale; }
  row(y) { return (this.top - y) * this.scale; }
  position(column, row) { return [this.left + column / this.scale, this.top - row / this.scale]; }

  fill(triangle) {
    const {x, y, width} = this, corners = this.drawing.corners;
    const a = corners[3 * triangle], b = corners[3 * triangle + 1], c = corners[3 * triangle + 2];
    const left = Math.min(x[a], x[b], x[c]), right = Math.max(x[a], x[b], x[c]);
    const top = Math.min(y[a], y[b], y[c]), bottom = Math.max(y[a], y[b], y[c]);
    if (right < 0 || left > width || bottom < 0 || top > this.height) return;
    this.seen.push(triangle);
    const bx = x[b] - x[a], by = y[b] - y[a], cx = x[c] - x[a], cy = y[c] - y[a];
    const area = bx * cy - by * cx;
    const lastRow = Math.min(this.height - 1, bottom - 0.5), lastColumn = Math.min(width - 1, right - 0.5);
    for (let row = Math.max(0, Math.ceil(top - 0.5)); row <= lastRow; row++) {
      for (let column = Math.max(0, Math.ceil(left - 0.5)); column <= lastColumn; column++) {
        const dx = column + 0.5 - x[a], dy = row + 0.5 - y[a];
        const second = (dx * cy - dy * cx) / area, third = (bx * dy - by * dx) / area;
        if (!(second >= 0 && third >= 0 && second + third <= 1)) continue;
        const pixel = row * width + column;
        this.triangles[pixel] = triangle;
        this.second[pixel] = second;
        this.third[pixel] = third;
      }
    }
  }

  // Along each of some rows or columns.
  closeCracks(lines, lineStride, length, stride) {
    const {triangles, second, third} = this;
    for (let line = 0; line < lines; line++) {
      let last = NOTHING;
      for (let i = 0, pixel = line * lineStride; i < length; i++, pixel += stride) {
        if (triangles[pixel] < 0) continue;
        if (last >= 0 && pixel - last <= (WIDEST_CRACK + 1) * stride) {
          for (let gap = last + stride; gap < pixel; gap += stride) {
            triangles[gap] = triangles[last];
            second[gap] = second[last];
            third[gap] = third[last];
          }
        }
        last = pixel;
      }
    }
  }

  // The pixels whose label differs from that to their right or below.
  edgesOf(labels) {
    const edges = [], width = this.width;
    for (let pixel = 0; pixel < labels.length - width; pixel++) {
      const label = labels[pixel];
      if (label !== labels[pixel + width] || (label !== labels[pixel + 1] && (pixel + 1) % width)) edges.push(pixel);
    }
    return edges;
  }

  gridLines() {
    return this.edgesOf(this.triangles.map(triangle => triangle < 0 ? NOTHING : this.drawing.cells[triangle]));
  }

  // Of a pixel that shows a triangle.
  valueAt(values, pixel) {
    const corners = this.drawing.corners, first = 3 * this.triangles[pixel], base = values[corners[first]];
    return base + this.second[pixel] * (values[corners[first + 1]] - base) +
        this.third[pixel] * (values[corners[first + 2]] - base);
  }

  // The contours at odd multiples of half the spacing, which miss the zero of a wall.
  contours(values, spacing) {
    const MOST_IN_TRIANGLE = 20;  // more are a blot
    const {x, y} = this, corners = this.drawing.corners, path = new Path2D();
    const levels = values.map(value => value / spacing - 0.5);
    for (const triangle of this.seen) {
      const a = corners[3 * triangle], b = corners[3 * triangle + 1], c = corners[3 * triangle + 2];
      const first = Math.ceil(Math.min(levels[a], levels[b], levels[c])), end = Math.max(levels[a], levels[b], levels[c]);
      for (let level = first; level < end && end - first < MOST_IN_TRIANGLE; level++) {
        let draw = 'moveTo';
        for (const [from, to] of [[a, b], [b, c], [c, a]]) {
          if ((levels[from] > level) === (levels[to] > level)) continue;
          const share = (level - levels[from]) / (levels[to] - levels[from]);
          path[draw](x[from] + share * (x[to] - x[from]), y[from] + share * (y[to] - y[from]));
          draw = 'lineTo';
        }
      }
    }
    return path;
  }
}

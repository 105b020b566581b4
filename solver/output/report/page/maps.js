// The pictures: one of the device, and a map for each field.

// Pixels of a canvas for each of the page, which smooths the outlines.
const OVERSAMPLING = 2;
const LINE_COUNT = 24;
const OUTLINE = pixelOf([56, 64, 76]);
const GRID_LINE = pixelOf([110, 120, 135]);
const BLANK = pixelOf([255, 255, 255]);

class Panel {
  constructor(canvas) { this.canvas = canvas; }

  // `colourOf` is asked for the pixels that show a triangle.
  paint(raster, colourOf, showsGrid) {
    const {width, height, triangles} = this.raster = raster;
    Object.assign(this.canvas, {width, height});
    const image = new ImageData(width, height), pixels = new Uint32Array(image.data.buffer);
    for (let pixel = 0; pixel < pixels.length; pixel++) pixels[pixel] = triangles[pixel] < 0 ? BLANK : colourOf(pixel);
    if (showsGrid) for (const pixel of raster.gridLines()) pixels[pixel] = GRID_LINE;
    for (const pixel of raster.outlines) pixels[pixel] = pixels[pixel + width + 1] = OUTLINE;  // two wide, or scaling loses some
    const context = this.canvas.getContext('2d');
    context.putImageData(image, 0, 0);
    return context;
  }

  strokeCurves(context, colourOf, width) {
    const {drawing} = this.raster;
    context.lineWidth = width * OVERSAMPLING;
    for (const {part, points} of drawing.curves) {
      context.strokeStyle = colourOf(part);
      context.beginPath();
      for (let i = 0; 2 * i < points.length; i++) {
        context[i % drawing.points_on_edge ? 'lineTo' : 'moveTo'](this.raster.column(points[2 * i]), this.raster.row(points[2 * i + 1]));
      }
      context.stroke();
    }
  }

  drawRuler(context) {
    const {width, height, scale} = this.raster, length = roundBelow(width / scale / 5), margin = 8 * OVERSAMPLING;
    context.fillStyle = '#ffffffd0';
    context.fillRect(margin / 2, height - 3.5 * margin, Math.max(length * scale, 6 * margin) + margin, 3 * margin);
    context.fillStyle = '#1c2530';
    context.fillRect(margin, height - 1.25 * margin, length * scale, margin / 4);
    context.font = `${12 * OVERSAMPLING}px system-ui, sans-serif`;
    context.fillText(withUnit(length, 'm'), margin, height - 1.8 * margin);
  }

  // In pixels of the canvas.
  placeOf(event) {
    return [event.offsetX * this.canvas.width / this.canvas.clientWidth, event.offsetY * this.canvas.height / this.canvas.clientHeight];
  }

  describe(event) {
    const [column, row] = this.placeOf(event), raster = this.raster;
    const pixel = Math.floor(row) * raster.width + Math.floor(column);
    if (!(raster.triangles[pixel] >= 0)) return '';
    const place = raster.position(column, row).map(length => withUnit(length, 'm', 4)).join(', ');
    return `${this.reading(pixel)}${raster.drawing.names[raster.regions[pixel]] ?? ''} at ${place}`;
  }

  reading() { return ''; }
}

class DevicePanel extends Panel {
  constructor(canvas, colours) {
    super(canvas);
    this.colours = new Map(Object.entries(colours));
  }

  draw(raster, fields, options) {
    const byGroup = new Map(Object.entries(raster.drawing.names).map(
        ([group, name]) => [Number(group), pixelOf(channelsOf(this.colours.get(name)))]));
    const context = this.paint(raster, pixel => byGroup.get(raster.regions[pixel]) ?? BLANK, options.showsGrid);
    this.strokeCurves(context, part => this.colours.get(part), 3);
    this.drawRuler(context);
  }
}

// The real part of a phasor that is turned by `phase`. A plane of zeros is missing.
function atPhase(real, imaginary, phase, count) {
  const values = new Float64Array(count), cosine = Math.cos(phase), sine = Math.sin(phase);
  for (let i = 0; i < count; i++) values[i] = (real ? cosine * real[i] : 0) - (imaginary ? sine * imaginary[i] : 0);
  return values;
}

function magnitudeOf(planes, count) {
  const squares = new Float64Array(count);
  for (const plane of planes) if (plane) for (let i = 0; i < count; i++) squares[i] += plane[i] * plane[i];
  return squares.map(Math.sqrt);
}

class MapPanel extends Panel {
  // `maps` are those of one field, from all the steps that have it.
  constructor(parent, maps) {
    const figure = parent.appendChild(document.createElement('figure'));
    const add = (tag, className = '') => Object.assign(figure.appendChild(document.createElement(tag)), {className});
    const caption = add('figcaption');
    super(add('canvas'));
    Object.assign(this, {caption, bar: add('div', 'colour-bar'), ticks: add('div', 'ticks'), remark: add('div', 'remark')});
    this.kind = maps[0];
    figure.dataset.field = this.kind.field;
    this.top = Math.max(...maps.map(map => map.top));
    this.bottom = Math.min(...maps.map(map => map.bottom));
  }

  valuesOf(map, options, count) {
    if (!map) return new Float64Array(count);
    if (!map.imaginary.length) return map.real.findLast(plane => plane) ?? new Float64Array(count);
    if (options.showsAmplitude) return magnitudeOf([...map.real, ...map.imaginary], count);
    const parts = map.real.map((real, i) => atPhase(real, map.imaginary[i], options.phase, count));
    return (map.has_sign ? parts.at(-1) : magnitudeOf(parts, count)).map(value => options.crest * value);
  }

  scaleOf(map, options) {
    const {top, bottom} = options.hasOneScale || !map ? this : map;
    if (this.kind.scale === 'logarithmic') return new ColourScale(PALETTES.heat, top / 10 ** DECADES, top, true);
    if (this.kind.scale === 'least_to_greatest') return new ColourScale(PALETTES.heat, bottom, top, false);
    const isPhasor = (map ?? this.kind).imaginary.length > 0;
    const high = isPhasor && !options.showsAmplitude ? options.crest * top : top;
    const hasSign = this.kind.has_sign && !(isPhasor && options.showsAmplitude);
    return new ColourScale(hasSign ? PALETTES.signed : PALETTES.magnitude, hasSign ? -high : 0, high, false);
  }

  draw(raster, fields, options) {
    const map = fields.maps.get(this.kind.field), count = raster.x.length, scale = this.scaleOf(map, options);
    const values = this.values = this.valuesOf(map, options, count);
    const context = this.paint(raster, pixel => scale.pixel(raster.valueAt(values, pixel)), options.showsGrid);
    const lines = fields.lines?.map === this.kind.field ? fields.lines : null;
    if (lines) {
      context.lineWidth = 0.7 * OVERSAMPLING;
      context.strokeStyle = '#14233cb0';
      context.stroke(raster.contours(atPhase(lines.planes[0], lines.planes[1], lines.planes[1] ? options.phase : 0, count),
                                     (options.hasOneScale ? options.widestSpan : lines.span) / LINE_COUNT));
    }
    this.strokeCurves(context, () => '#141a22', 1.5);
    this.drawRuler(context);

    const instant = `at ωt = ${Math.round(options.phase * 180 / Math.PI)}°`, isPhasor = map?.imaginary.length > 0;
    const remarks = [];
    if (isPhasor) remarks.push(options.showsAmplitude ? (options.crest > 1 ? 'RMS' : 'peak') : instant);
    if (!isPhasor && options.hasPhasors && this.kind.scale === 'logarithmic') remarks.push('time average');
    if (lines) remarks.push(`with ${lines.title}${isPhasor && options.showsAmplitude ? ' ' + instant : ''}`);
    const title = document.createElement('b');
    title.textContent = `${this.kind.title} (${scale.showIn(this.bar, this.ticks, this.kind.unit)})`;
    this.caption.replaceChildren(title, ' ' + remarks.join(', '));
    const isClipped = this.kind.scale !== 'least_to_greatest' && values.some(value => Math.abs(value) > 1.05 * scale.high);
    this.remark.textContent = isClipped ? 'Greater values, as at corners, have the last colour.' : '';
  }

  reading(pixel) {
    const value = this.raster.valueAt(this.values, pixel), {scale, unit} = this.kind;
    if (scale === 'least_to_greatest' && value < this.bottom - (this.top - this.bottom)) return '';
    return `about ${withUnit(scale === 'logarithmic' ? Math.max(0, value) : value, unit)}\n`;
  }
}

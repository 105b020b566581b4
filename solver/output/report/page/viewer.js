// Ties the controls to the pictures, which all show the same place.

const MARGIN = 0.06;  // round the device, as a share of its size
const GREATEST_ZOOM = 200;  // the drawing is no finer
const FAINT = 0.2;  // of a colour bar
const byId = id => document.getElementById(id);

function joinedBoxes(boxes) {
  const [left, bottom, right, top] = [0, 1, 2, 3].map(i => (i < 2 ? Math.min : Math.max)(...boxes.map(box => box[i])));
  const margin = MARGIN * Math.max(right - left, top - bottom);
  return [left - margin, bottom - margin, right + margin, top + margin];
}

class Viewer {
  constructor({settings, drawings, steps}) {
    Object.assign(this, {settings, drawings, steps});
    this.box = this.home = joinedBoxes(steps.map(step => step.fields.view));
    this.whole = joinedBoxes(drawings.map(drawing => drawing.whole));
    this.widestSpan = Math.max(...steps.map(step => step.fields.lines?.span ?? 0));
    this.rasters = new Map();
    const maps = steps.flatMap(step => step.fields.maps);
    this.hasPhasors = maps.some(map => map.imaginary.length);
    this.panels = [new DevicePanel(document.querySelector('#device canvas'), settings.colours)];
    for (const field of new Set(maps.map(map => map.field))) {
      this.panels.push(new MapPanel(byId('maps'), maps.filter(map => map.field === field)));
    }
    this.layOut();
    this.connectControls();
    for (const panel of this.panels) this.connectPointer(panel);
    this.redraw();
  }

  // A long device gets the page's width for each map.
  layOut() {
    const aspect = (this.home[2] - this.home[0]) / (this.home[3] - this.home[1]), count = this.panels.length - 1;
    byId('maps').style.setProperty('--least-width', aspect > 3 ? '100%' : aspect > 2 || count % 2 === 0 ? '480px' : '340px');
    for (const {canvas} of this.panels) {
      canvas.style.aspectRatio = Math.max(0.75, Math.min(aspect, 5));
      canvas.style.maxHeight = canvas.closest('#device') ? '400px' : '560px';
    }
  }

  connectControls() {
    const opening = this.settings.opening;
    byId('steps').hidden = this.steps.length < 2;
    Object.assign(byId('step'), {max: this.steps.length - 1, value: opening});
    // A transient that ends where its field is small would open with blank maps.
    const isFaint = map => map.top < FAINT * this.panels.find(panel => panel.kind?.field === map.field).top;
    byId('one-scale').checked = this.settings.has_times && !this.steps[opening].fields.maps.slice(0, 1).some(isFaint);
    byId('phases').hidden = !this.hasPhasors;
    byId('phase').value = ((this.steps[opening].fields.lines?.phase ?? 0) * 180 / Math.PI + 360) % 360;
    byId('phase').addEventListener('input', () => { byId('amplitude').checked = false; });
    byId('controls').addEventListener('input', () => this.redraw());
    byId('zoom-in').onclick = () => this.zoom(2);
    byId('zoom-out').onclick = () => this.zoom(0.5);
    byId('zoom-device').onclick = () => this.show(this.home);
    byId('zoom-all').onclick = () => this.show(this.whole);
    addEventListener('resize', () => this.redraw());
  }

  connectPointer(panel) {
    const {canvas} = panel;
    const positionOf = event => panel.raster.position(...panel.placeOf(event));
    let drag = null;
    canvas.tabIndex = 0;
    canvas.onpointerdown = event => {
      drag = {x: event.clientX, y: event.clientY, box: this.box};
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointerup = canvas.onpointercancel = () => { drag = null; };
    canvas.onpointerleave = event => showTip(event, '');
    canvas.onpointermove = event => {
      if (!panel.raster) return;
      showTip(event, drag ? '' : panel.describe(event));
      if (!drag) return;
      const metres = OVERSAMPLING / panel.raster.scale;
      const shift = [(drag.x - event.clientX) * metres, (event.clientY - drag.y) * metres];
      this.show(drag.box.map((side, i) => side + shift[i % 2]));
    };
    canvas.ondblclick = event => this.zoom(2, positionOf(event));
    // Until a picture is clicked, the wheel scrolls the page.
    canvas.addEventListener('wheel', event => {
      if (document.activeElement !== canvas && !event.ctrlKey) return;
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.25 : 0.8, positionOf(event));
    }, {passive: false});
  }

  zoom(factor, about = [(this.box[0] + this.box[2]) / 2, (this.box[1] + this.box[3]) / 2]) {
    const sizeOf = box => Math.max(box[2] - box[0], box[3] - box[1]), size = sizeOf(this.box) / factor;
    if (size < sizeOf(this.home) / GREATEST_ZOOM || size > 2 * sizeOf(this.whole)) return;
    this.show(this.box.map((side, i) => about[i % 2] + (side - about[i % 2]) / factor));
  }

  show(box) {
    this.box = box;
    this.redraw();
  }

  // Requests that come while it draws are met by one more drawing.
  async redraw() {
    const main = document.querySelector('main');
    this.isStale = true;
    if (main.ariaBusy === 'true') return;
    main.ariaBusy = 'true';
    while (this.isStale) {
      this.isStale = false;
      await this.draw();
      await new Promise(resolve => setTimeout(resolve));
    }
    main.ariaBusy = 'false';
  }

  async draw() {
    const index = Number(byId('step').value), step = this.steps[index];
    if (this.drawn?.drawing !== step.drawing) this.drawing = await unpackDrawing(this.drawings[step.drawing]);
    if (this.drawn !== step) this.fields = await unpackFields(step.fields);
    this.drawn = step;
    byId('step-label').textContent = step.label;
    byId('phase-label').textContent = `${byId('phase').value}°`;
    for (const part of document.querySelectorAll('[data-step]')) part.hidden = Number(part.dataset.step) !== index;
    const options = {
      phase: byId('phase').value * Math.PI / 180,
      showsAmplitude: byId('amplitude').checked,
      hasOneScale: byId('one-scale').checked,
      showsGrid: byId('grid').checked,
      crest: this.settings.is_rms ? Math.SQRT2 : 1,
      hasPhasors: this.hasPhasors,
      widestSpan: this.widestSpan,
    };
    const earlier = this.rasters;
    this.rasters = new Map();
    for (const panel of this.panels) {
      const size = [panel.canvas.clientWidth, panel.canvas.clientHeight].map(side => OVERSAMPLING * Math.max(side, 1));
      const key = String([step.drawing, size, this.box]);
      this.rasters.set(key, this.rasters.get(key) ?? earlier.get(key) ?? new Raster(this.drawing, this.box, ...size));
      panel.draw(this.rasters.get(key), this.fields, options);
    }
  }
}

if (byId('pictures')) new Viewer(JSON.parse(byId('pictures').textContent));

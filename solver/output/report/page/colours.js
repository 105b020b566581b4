// Colour scales and their bars. All start pale, so that dark lines show on them.

const PALETTES = {
  magnitude: ['#f7fbff', '#a9d3ec', '#58c0b0', '#c4df5c', '#fdb93b', '#ea5a2d', '#a5123f'],
  signed: ['#2050a8', '#7fb2dc', '#f9f9f9', '#f3a07c', '#b8182b'],
  heat: ['#fbfbfb', '#fde79b', '#fba949', '#e44c2c', '#8c0c35'],
};
const SHADES = 256;
const DECADES = 3;

const channelsOf = colour => [1, 3, 5].map(at => parseInt(colour.slice(at, at + 2), 16));
// As the bytes of a canvas hold it.
const pixelOf = channels => new Uint32Array(Uint8ClampedArray.of(...channels, 255).buffer)[0];

// The factor and the SI prefix that suit a size.
function prefixFor(size) {
  const thousands = size > 0 ? Math.max(-4, Math.min(4, Math.floor(Math.log10(size) / 3))) : 0;
  return [1000 ** thousands, ['p', 'n', 'µ', 'm', '', 'k', 'M', 'G', 'T'][thousands + 4]];
}

const inDigits = (value, digits) => String(Number(value.toPrecision(digits)));

function withUnit(value, unit, digits = 2) {
  if (unit === '°C') return `${value.toFixed(1)} ${unit}`;
  const [factor, prefix] = prefixFor(Math.abs(value));
  return `${inDigits(value / factor, digits)} ${prefix}${unit}`;
}

// The greatest of 1, 2 or 5 times a power of ten that is no more than `size`.
function roundBelow(size) {
  const decade = 10 ** Math.floor(Math.log10(size));
  return decade * [5, 2, 1].find(leading => leading * decade <= size * (1 + 1e-9));
}

class ColourScale {
  constructor(palette, low, high, isLogarithmic) {
    Object.assign(this, {palette, low, high, isLogarithmic});
    const stops = palette.map(channelsOf);
    this.shades = Uint32Array.from({length: SHADES}, (_, shade) => {
      const place = shade / (SHADES - 1) * (stops.length - 1), below = Math.min(Math.floor(place), stops.length - 2);
      return pixelOf(stops[below].map((channel, i) => channel + (place - below) * (stops[below + 1][i] - channel)));
    });
  }

  share(value) {
    if (this.isLogarithmic) return value > this.low ? Math.log(value / this.low) / Math.log(this.high / this.low) : 0;
    return (value - this.low) / (this.high - this.low);
  }

  pixel(value) { return this.shades[Math.round((SHADES - 1) * Math.max(0, Math.min(1, this.share(value))))]; }

  ticks() {
    const [low, high] = this.isLogarithmic ? [this.low, this.high].map(Math.log10) : [this.low, this.high];
    const step = this.isLogarithmic ? 1 : roundBelow((high - low) / 3), ticks = [];
    for (let i = Math.ceil(low / step); i * step <= high; i++) ticks.push(this.isLogarithmic ? 10 ** i : i * step);
    return ticks;
  }

  // Returns the unit of the ticks.
  showIn(bar, ticks, unit) {
    const [factor, prefix] = unit === '°C' ? [1, ''] : prefixFor(this.high);
    bar.style.background = `linear-gradient(to right, ${this.palette})`;
    ticks.replaceChildren(...this.ticks().map(value => {
      const tick = document.createElement('span');
      tick.textContent = inDigits(value / factor, 6);
      tick.style.left = `${100 * this.share(value)}%`;
      return tick;
    }));
    return prefix + unit;
  }
}

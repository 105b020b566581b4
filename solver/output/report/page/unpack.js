// Reads what packing.cpp and pictures.cpp write.

async function unpack(text, stride = 1) {
  const deflated = new Blob([Uint8Array.from(atob(text), letter => letter.charCodeAt(0))]);
  const stream = deflated.stream().pipeThrough(new DecompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const numbers = new Int32Array(bytes.length);
  let count = 0, zigzag = 0, weight = 1;
  for (const byte of bytes) {
    zigzag += (byte & 127) * weight;
    weight *= 128;
    if (byte >= 128) continue;
    numbers[count] = (zigzag % 2 ? -(zigzag + 1) / 2 : zigzag / 2) + (count >= stride ? numbers[count - stride] : 0);
    count++;
    zigzag = 0;
    weight = 1;
  }
  return numbers.slice(0, count);
}

// A value for each vertex, or null if all are zero.
async function unpackPlane(plane) {
  if (!plane) return null;
  const steps = await unpack(plane.data);
  const valueOf = plane.knee ? n => plane.knee * Math.sinh(n * plane.step) : n => plane.offset + n * plane.step;
  return Float64Array.from(steps, valueOf);
}

const unpackPlanes = planes => Promise.all(planes.map(unpackPlane));

// Lengths become metres.
async function unpackDrawing(packed) {
  const inMetres = axis => n => packed.origin[axis] + n * packed.step;
  const curves = [];
  for (const [part, text] of Object.entries(packed.curves)) {
    curves.push({part, points: Float64Array.from(await unpack(text, 2), (n, i) => inMetres(i % 2)(n))});
  }
  return {
    ...packed, curves,
    x: Float64Array.from(await unpack(packed.x), inMetres(0)),
    y: Float64Array.from(await unpack(packed.y), inMetres(1)),
    regions: await unpack(packed.regions),
    corners: await unpack(packed.corners, 6),
    cells: await unpack(packed.cells),
  };
}

async function unpackFields(packed) {
  const maps = new Map();
  for (const map of packed.maps) {
    maps.set(map.field, {...map, real: await unpackPlanes(map.real), imaginary: await unpackPlanes(map.imaginary)});
  }
  return {maps, lines: packed.lines && {...packed.lines, planes: await unpackPlanes(packed.lines.planes)}};
}

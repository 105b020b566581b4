// Shows the value of a chart's nearest point.

for (const chart of document.querySelectorAll('.chart')) {
  const svg = chart.querySelector('svg');
  const marker = document.createElementNS(svg.namespaceURI, 'circle');
  marker.setAttribute('class', 'marker');
  marker.setAttribute('r', 5);
  svg.onpointermove = event => {
    const pointer = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    let nearest = {distance: Infinity};
    for (const curve of svg.querySelectorAll('polyline')) {
      Array.from(curve.points).forEach((point, index) => {
        // Sideways counts most, so that the pointer can run along an axis.
        const distance = Math.hypot(point.x - pointer.x, (point.y - pointer.y) / 4);
        if (distance < nearest.distance) nearest = {distance, curve, point, index};
      });
    }
    marker.setAttribute('cx', nearest.point.x);
    marker.setAttribute('cy', nearest.point.y);
    svg.append(marker);
    const {label, texts} = nearest.curve.dataset, [place, value] = texts.split('\n')[nearest.index].split(': ');
    showTip(event, `${value} ${chart.dataset.unit}\n${chart.dataset.x} = ${place}${label ? ', ' + label : ''}`);
  };
  svg.onpointerleave = event => {
    marker.remove();
    showTip(event, '');
  };
}

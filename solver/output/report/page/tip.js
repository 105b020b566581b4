// The label that follows the pointer.

function showTip(event, text) {
  const GAP = 14;
  const tip = document.getElementById('tip');
  tip.hidden = !text;
  if (!text) return;
  tip.textContent = text;
  const fits = event.clientX + GAP + tip.offsetWidth < document.documentElement.clientWidth;
  tip.style.left = `${fits ? event.clientX + GAP : Math.max(0, event.clientX - GAP - tip.offsetWidth)}px`;
  tip.style.top = `${event.clientY + GAP}px`;
}

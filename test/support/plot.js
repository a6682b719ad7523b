const [LEFT, TOP, WIDTH, HEIGHT] = [52, 14, 470, 220];

/** An SVG of curves from 0 up, each a line and dots, both spread evenly across. */
export function plot(curves, { left, right, vertical }) {
  const most = Math.ceil(10 * Math.max(...curves.flatMap(({ line }) => line))) / 10;
  const y = (value) => (TOP + HEIGHT * (1 - value / most)).toFixed(1);
  const placed = (values) =>
    values.map((value, n) => [(LEFT + (WIDTH * (n + 0.5)) / values.length).toFixed(1), y(value)]);
  const text = (x, top, words, rest = '') => `<text x="${x}" y="${top}" ${rest}>${words}</text>`;
  const ticks = Array.from({ length: Math.round(10 * most) + 1 }, (_, n) => n / 10);
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 540 262" width="540" font-family="sans-serif" font-size="13" fill="#333">',
    `<title>${vertical}, from ${left} to ${right}</title><rect width="540" height="262" fill="#fff"/>`,
    ...ticks.map(
      (tick) =>
        `<path d="M${LEFT} ${y(tick)}h${WIDTH}" stroke="#ddd"/>${text(LEFT - 6, Number(y(tick)) + 4, tick.toFixed(1), 'text-anchor="end"')}`,
    ),
    text(0, 0, vertical, `transform="translate(14 ${TOP + HEIGHT / 2}) rotate(-90)" text-anchor="middle"`),
    text(LEFT + WIDTH / 4, TOP + HEIGHT + 19, left, 'text-anchor="middle"'),
    text(LEFT + (3 * WIDTH) / 4, TOP + HEIGHT + 19, right, 'text-anchor="middle"'),
    ...curves.flatMap(({ name, color, line, dots }, index) => [
      `<polyline points="${placed(line).join(' ')}" fill="none" stroke="${color}" stroke-width="2"/>`,
      ...placed(dots).map(([cx, cy]) => `<circle cx="${cx}" cy="${cy}" r="3.5" fill="#fff" stroke="#333"/>`),
      text(LEFT + WIDTH - 4, TOP + 18 * (index + 1), name, `text-anchor="end" fill="${color}"`),
    ]),
    text(LEFT + WIDTH - 4, TOP + 18 * (curves.length + 1), 'circles: forward photons', 'text-anchor="end"'),
    '</svg>\n',
  ].join('\n');
}

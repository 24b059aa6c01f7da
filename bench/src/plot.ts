/** A log-log line chart as SVG. */
export interface Series {
  readonly name: string;
  readonly points: readonly (readonly [x: number, y: number])[];
}

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [680, 420, 70, 110, 44, 54];

/** Okabe and Ito's, which stay apart for colour-blind readers. */
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7"];

function axis(values: readonly number[], from: number, to: number): { ticks: number[]; at(value: number): number } {
  const marks = Array.from({ length: 36 }, (_, at) => Number(`${[1, 2, 5][at % 3]}e${Math.floor(at / 3) - 6}`));
  const [least, most] = [
    marks.findLast((mark) => mark <= Math.min(...values))!,
    marks.find((mark) => mark >= Math.max(...values))!,
  ];
  return {
    ticks: marks.filter((mark) => mark >= least && mark <= most),
    at: (value) => Math.round(from + ((to - from) * Math.log(value / least)) / Math.log(most / least)),
  };
}

export function logLogChart(
  title: string,
  [xLabel, yLabel]: readonly [string, string],
  series: readonly Series[],
): string {
  const points = series.flatMap(({ points }) => points);
  const x = axis(
    points.map(([value]) => value),
    LEFT,
    WIDTH - RIGHT,
  );
  const y = axis(
    points.map(([, value]) => value),
    HEIGHT - BOTTOM,
    TOP,
  );
  const text = (left: number, top: number, content: unknown, more = ""): string =>
    `<text x="${left}" y="${top}" ${more}>${content}</text>`;
  const middle = 'text-anchor="middle"';
  const parts = [
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    text(LEFT, 24, title, 'font-size="15"'),
    ...x.ticks.map(
      (tick) =>
        `<path d="M${x.at(tick)} ${TOP}V${HEIGHT - BOTTOM}" stroke="#ddd"/>${text(x.at(tick), HEIGHT - BOTTOM + 18, tick, middle)}`,
    ),
    ...y.ticks.map(
      (tick) =>
        `<path d="M${LEFT} ${y.at(tick)}H${WIDTH - RIGHT}" stroke="#ddd"/>${text(LEFT - 8, y.at(tick) + 4, tick, 'text-anchor="end"')}`,
    ),
    text((LEFT + WIDTH - RIGHT) / 2, HEIGHT - 12, xLabel, middle),
    text(-(TOP + HEIGHT - BOTTOM) / 2, 18, yLabel, `${middle} transform="rotate(-90)"`),
    ...series.flatMap(({ name, points }, at) => [
      `<polyline points="${points.map(([a, b]) => `${x.at(a)},${y.at(b)}`).join(" ")}" fill="none" stroke="${COLOURS[at]}" stroke-width="2"/>`,
      ...points.map(([a, b]) => `<circle cx="${x.at(a)}" cy="${y.at(b)}" r="4" fill="${COLOURS[at]}"/>`),
      text(WIDTH - RIGHT + 14, TOP + 14 + 22 * at, `● ${name}`, `fill="${COLOURS[at]}" font-weight="bold"`),
    ]),
  ];
  const frame = `xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" font-family="sans-serif" font-size="13"`;
  return `<svg ${frame}><title>${title}</title>\n${parts.join("\n")}\n</svg>\n`;
}

// Random projects, read by us and by the programs that they are written for.
import { describe, expect, test } from 'vitest';
import { randomFrom } from '$lib/maths/random';
import { compiled, exported, gapOf, placesOf, read } from '../../../../tests/rigs/caves';
import { lacks } from '../../../../tests/rigs/tools';

/** Nested surveys in files of their own, each with its units, order and calibration, joined by equates. */
function project(seed, isTherion) {
  const random = randomFrom(seed);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const between = (low, high) => low + random() * (high - low);
  const [sign, ending] = isTherion ? ['', 'th'] : ['*', 'svx'];
  const files = { [`s0.${ending}`]: '' };
  let count = 0;

  function survey(depth) {
    const name = `s${count++}`;
    const [[tape, metres], [compass, degrees], clino] = [
      pick([
        ['metres', 1],
        ['feet', 0.3048],
        ['yards', 0.9144],
        ['0.1 metres', 0.1],
      ]),
      pick([
        ['degrees', 1],
        ['grads', 0.9],
        ['minutes', 1 / 60],
      ]),
      pick(['degrees', 'grads', 'percent']),
    ];
    const style = pick(['normal', 'normal', 'back', 'interleaved', 'diving', 'cartesian']);
    const lines = [
      `units length ${tape}`,
      `units compass${isTherion ? '' : ' backcompass'} ${compass}`,
      `units clino ${clino}`,
    ];
    lines.push(
      `calibrate length ${pick([0, 0.3, -0.2])} ${pick([1, 1.02])}`,
      `calibrate compass ${pick([0, 2])}`,
    );
    lines.push(
      `calibrate clino ${pick([0, 1, -1.5])}`,
      `declination ${between(-9, 9).toFixed(2)} degrees`,
    );
    const order = {
      normal: ['length', 'compass', 'clino'],
      interleaved: ['length', 'compass', 'clino'],
      back: ['length', 'compass', 'clino', 'backcompass'],
      diving: ['length', 'compass', 'depthchange'],
      cartesian: ['easting', 'northing', 'altitude'],
    }[style]
      .map((field) => [random(), field])
      .sort()
      .map(([, field]) => field);
    const ends = style === 'interleaved' ? 'station newline' : 'from to';
    lines.push(
      `data ${/diving|cartesian/.test(style) ? style : 'normal'} ${ends} ${order.join(' ')}`,
    );
    const body = lines.map((line) => sign + line);
    for (let i = 0; i < 4; i++) {
      const azimuth = between(10, 170);
      const figures = {
        length: between(8, 30) / metres,
        compass: azimuth / degrees,
        backcompass: (azimuth + 181) / degrees,
        clino: between(-60, 60),
      };
      const cells = order.map((field) => (figures[field] ?? between(-4, 4)).toFixed(2)).join(' ');
      if (style === 'interleaved') body.push(...(i === 0 ? ['0'] : []), cells, String(i + 1));
      else
        body.push(
          i === 3 && style === 'normal' ? `${i + 1} ${i} ${cells}` : `${i} ${i + 1} ${cells}`,
        );
    }
    const children = Array.from({ length: depth < 2 ? pick([1, 2]) : 0 }, () => survey(depth + 1));
    const joins = children.map(
      (child) => `${sign}equate ${pick([1, 2, 4])} ${isTherion ? `0@${child}` : `${child}.0`}`,
    );
    const fix = depth === 0 ? [`${sign}fix 0 100 200 300`] : [];
    const text = isTherion
      ? [
          `survey ${name}`,
          ...children.map((child) => `input ${child}`),
          'centreline',
          ...fix,
          ...body,
          ...joins,
          'endcentreline',
          'endsurvey',
        ]
      : [
          `*begin ${name}`,
          ...fix,
          ...body,
          ...children.map((child) => `*include ${child}`),
          ...joins,
          `*end ${name}`,
        ];
    files[`${name}.${ending}`] = `${text.join('\n')}\n`;
    return name;
  }
  survey(0);
  return files;
}

function worstGap(ours, theirs) {
  expect([...theirs.keys()].sort()).toEqual([...ours.keys()].sort());
  return Math.max(...[...theirs].map(([name, at]) => gapOf(ours.get(name), at)));
}

describe.skipIf(lacks('cavern', 'dump3d', 'therion')).each([
  ['svx', 16],
  ['th', 6],
])('a random .%s project', (ending, runs) => {
  test.each(Array.from({ length: runs }, (_, i) => i + 1))(
    '%i is placed as its program places it, and so are its exports',
    async (seed) => {
      const files = project(seed * 7919, ending === 'th');
      const { cave, findings } = await read(files);
      expect(findings.filter(({ severity }) => severity === 'error')).toEqual([]);
      const ours = placesOf(cave);
      expect(worstGap(ours, compiled(files))).toBeLessThan(0.03);
      for (const extension of ['svx', 'th'].slice(0, seed > 3 ? 1 : 2))
        expect(
          worstGap(ours, compiled({ [`out.${extension}`]: exported(cave, extension).text })),
          extension,
        ).toBeLessThan(0.03);
      for (const extension of ['svx', 'th', 'dat', 'srv', 'csv']) {
        const back = await read({ [`out.${extension}`]: exported(cave, extension).text });
        const theirs = [...placesOf(back.cave).values()];
        expect(back.summary.legs, extension).toBe(cave.graph.legs.length);
        for (const at of ours.values())
          expect(Math.min(...theirs.map((each) => gapOf(each, at))), extension).toBeLessThan(0.01);
      }
    },
  );
});

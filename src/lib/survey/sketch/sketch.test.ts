import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { DOMParser } from '@xmldom/xmldom';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { inMemory } from '$lib/inspection/given-file';
import { exported, opened, read } from '../../../../tests/rigs/caves';
import { corpusBytes, noCorpus } from '../../../../tests/rigs/corpus';
import { lacks } from '../../../../tests/rigs/tools';
import { svgPages } from '../files/svg/write';
import { applyEdit } from '../model/edits';
import { rowsOf } from '../model/rows';
import { newSurvey, newTrip } from '../model/survey';
import { caveOf } from '../network/cave';
import { gapToLine, simplified } from './geometry';
import { Sketch, withSketchesHeld } from './sketch';

const shot = (distanceM, azimuthDeg, inclinationDeg = 0, kind = 'leg') => ({
  distanceM,
  azimuthDeg,
  inclinationDeg,
  kind,
  joins: false,
});
const surveyOf = (...readings) => newSurvey('Test', [newTrip({ readings })]);
const edited = (survey, edit) => applyEdit(survey, rowsOf(survey), { last: edit.first, ...edit });
const after = (survey, gesture) => ({
  ...survey,
  strokes: new Sketch(caveOf(survey)).after(survey.strokes ?? [], { view: 'plan', ...gesture }),
});
const drawn = (survey, points, more = {}, view = 'plan') =>
  after(survey, { view, drawn: { kind: 'line', pen: 'black', points, ...more } });
const figures = (survey, view = 'plan') => new Sketch(caveOf(survey)).figures(survey.strokes, view);
const pointsOf = (survey, view) => figures(survey, view).map(({ points }) => points);
const near = (values, digits = 2) => values.map((each) => expect.closeTo(each, digits));

// On the map, x is east and y is south.
const corner = surveyOf(shot(10, 90), shot(10, 0), shot(10, 270));

describe('a stroke', () => {
  test('lies where it was drawn, to the millimetre', () => {
    const coordinate = fc.double({ min: -50, max: 50, noNaN: true });
    fc.assert(
      fc.property(fc.array(fc.tuple(coordinate, coordinate), { minLength: 1 }), (pairs) => {
        expect(pointsOf(drawn(corner, pairs.flat()))).toEqual([near(pairs.flat())]);
      }),
      { seed: 1 },
    );
  });

  test('stretches with a leg that is corrected', () => {
    const survey = drawn(surveyOf(shot(10, 90)), [0, -1, 5, -1, 10, -1]);
    const longer = { ...survey, trips: [newTrip({ readings: [shot(12, 90)] })] };
    expect(pointsOf(longer)).toEqual([near([0, -1, 6, -1, 12, -1])]);
  });

  test('turns with a new declination, and so does a symbol', () => {
    const survey = drawn(drawn(corner, [2, 1, 11, -5]), [5, 1, 5, 0], {
      kind: 'symbol',
      symbol: 'gradient',
    });
    const turned = edited(survey, { action: 'trip', trip: 0, facts: { declinationDeg: 90 } });
    expect(pointsOf(turned)).toEqual([near([-1, 2, 5, 11]), near([-1, 5, 0, 5])]);
  });

  test('goes with its station when that is tied in, and stays there when the next takes its name', () => {
    // The square misses by 1 m, and a fifth leg goes on from its end.
    const open = surveyOf(shot(10, 90), shot(10, 0), shot(10, 270), shot(9, 180), shot(20, 225));
    const survey = drawn(open, [0.3, -1.2]);
    const closed = edited(survey, { action: 'tie', first: 3, text: '1' });
    expect(rowsOf(closed).at(-1).to).toBe('5');
    expect(pointsOf(closed)).toEqual([near([0.3, -0.2])]);
  });

  test('stays with the leg that closes a loop in the extended elevation', () => {
    const open = surveyOf(shot(10, 90), shot(10, 0), shot(10, 270), shot(10, 180));
    const closed = edited(drawn(open, [39, -1], {}, 'extended'), {
      action: 'tieLast',
      station: '1',
    });
    expect(pointsOf(closed, 'extended')).toEqual([near([39, -1])]);
  });

  test('is mirrored when the extended elevation turns', () => {
    const turned = edited(drawn(corner, [22, -1, 31, -1], {}, 'extended'), {
      action: 'turn',
      first: 2,
    });
    expect(pointsOf(turned, 'extended')).toEqual([near([18, -1, 9, -1])]);
  });

  test('follows a new name, and comes back with a leg that was left out', () => {
    const survey = drawn(corner, [11, -9]);
    expect(pointsOf(edited(survey, { action: 'rename', station: '2', text: 'A1' }))).toEqual([
      near([11, -9]),
    ]);
    const without = edited(survey, { action: 'exclude', first: 1 });
    expect(pointsOf(edited(without, { action: 'exclude', first: 1 }))).toEqual([near([11, -9])]);
  });

  test('keeps to the passage that is shown, where one lies over another', () => {
    const [upper, lower] = [
      shot(10, 90),
      { ...shot(10, 90, -30), notes: { start: '1', end: 'low' } },
    ];
    const trips = [upper, lower].map((reading) => newTrip({ readings: [reading] }));
    const gesture = { hidden: [trips[0].id], drawn: { kind: 'line', pen: 'red', points: [8, 1] } };
    const [{ holds }] = after(newSurvey('Test', trips), gesture).strokes;
    expect(holds.map(({ station }) => station)).toEqual(['1', 'low']);
  });

  test('is simplified by no more than the tolerance', () => {
    const points = Array.from({ length: 400 }, (_, i) => [i / 10, Math.sin(i / 20)]);
    const fewer = simplified(points.flat(), 0.01);
    expect(fewer.length).toBeLessThan(160);
    expect(Math.max(...points.map(([x, y]) => gapToLine(x, y, fewer)))).toBeLessThanOrEqual(0.01);
  });
});

test('a cross-section shows the splays along the passage, and its outline stays upright', () => {
  const survey = surveyOf(shot(10, 90), shot(2, 180, 0, 'splay'), shot(3, 0, 90, 'splay'));
  const outlined = drawn(drawn(survey, [10, 8], { kind: 'section', station: '2' }), [10, 5, 12, 8]);
  // Looking east, south is to the right.
  expect(figures(outlined)[0].guides).toEqual([
    near([10, 8, 12, 8]),
    near([10, 8, 10, 5]),
    near([10, 8, 10, 0]),
  ]);
  const [section, outline] = figures(
    edited(outlined, { action: 'trip', trip: 0, facts: { declinationDeg: 90 } }),
  );
  expect([section.guides[0], outline.points]).toEqual([near([0, 18, 2, 18]), near([0, 15, 2, 18])]);
});

test('the eraser cuts a line, takes text whole and leaves the rest', () => {
  const survey = drawn(
    drawn(drawn(corner, [0, 1, 10, 1]), [4, 3], { kind: 'text', text: 'Sump', heightM: 1 }),
    [0, 9],
  );
  const erased = after(survey, { erased: [5, 0, 5, 3], radiusM: 0.5 });
  expect(pointsOf(erased)).toEqual([
    near([0, 1, 4.4, 1], 1),
    near([5.6, 1, 10, 1], 1),
    near([0, 9]),
  ]);
  expect(after(erased, { erased: [50, 50], radiusM: 1 }).strokes).toBe(erased.strokes);
});

describe('exports', () => {
  const sketched = drawn(drawn(corner, [0, 1, 10, 1], { pen: 'blue' }), [2, -3], {
    kind: 'text',
    text: '} [exit] <b>',
    heightM: 1,
  });

  test('SVG has the sketch to scale, in layers', () => {
    const { text, warnings } = exported(caveOf(sketched), 'svg', { scale: '200' });
    const layers = [
      ...new DOMParser().parseFromString(text, 'image/svg+xml').getElementsByTagName('g'),
    ];
    const layer = (id) => layers.find((each) => each.getAttribute('inkscape:label') === id);
    expect(layer('sketch').getElementsByTagName('path')[0].getAttribute('d')).toBe(
      'M15.000 70.000L65.000 70.000',
    );
    expect([layer('text').textContent.trim(), warnings]).toEqual(['} [exit] <b>', []]);
    expect(exported(caveOf(sketched), 'svx').warnings.join()).toContain('the sketches');
  });

  test('a print takes the pages that have something on them, each with its scale bar and north', () => {
    const pages = svgPages(caveOf(surveyOf(shot(50, 90), shot(60, 0))), () => {}, { scale: 100 });
    expect(pages).toHaveLength(5);
    for (const page of pages)
      expect(page).toMatch(/width="188mm" height="253mm"[^]*H50\.000[^]*>5 m<[^]*Magnetic north/);
  });

  test.skipIf(lacks('therion') || lacks('tclsh'))(
    "XVI is read by Tcl, and has the figures of Therion's own",
    async () => {
      const cwd = mkdtempSync(path.join(tmpdir(), 'fieldbeam-xvi-'));
      const source =
        'survey a\ncentreline\ndata normal from to length compass clino\n1 2 10 45 0\n2 3 5 90 -10\nendcentreline\nendsurvey\n';
      function listsOf(text) {
        writeFileSync(path.join(cwd, 'in.xvi'), text);
        const input =
          'set XVIsketchlines {}\nsource in.xvi\nforeach list [list $XVIstations [list $XVIgrid] $XVIsketchlines] {puts [join $list |]}';
        const lines = execFileSync('tclsh', { cwd, input, encoding: 'utf8' }).split('\n');
        return lines.map((line) => line.split('|').map((item) => item.trim().split(/\s+/)));
      }
      const fromFirst = (stations) =>
        stations.flatMap(([x, y]) => [x - stations[0][0], y - stations[0][1]]);
      try {
        writeFileSync(path.join(cwd, 'a.th'), source);
        writeFileSync(
          path.join(cwd, 'thconfig'),
          'source a.th\nexport map -format xvi -o a.xvi -layout-scale 1 500\n',
        );
        expect(spawnSync('therion', { cwd }).status).toBe(0);
        const [theirs, [theirGrid]] = listsOf(readFileSync(path.join(cwd, 'a.xvi'), 'utf8'));
        const [ours, [ourGrid]] = listsOf(
          exported((await read({ 'a.th': source })).cave, 'xvi', { scale: '500' }).text,
        );
        expect(fromFirst(ours)).toEqual(near(fromFirst(theirs), 1));
        expect(ourGrid.slice(2, 6).map(Number)).toEqual(near(theirGrid.slice(2, 6).map(Number)));

        const named = edited(sketched, { action: 'rename', station: '4', text: '} ; exit {' });
        const [stations, , [wall, ...letters]] = listsOf(
          exported(caveOf(named), 'xvi', { scale: '254' }).text,
        );
        expect(stations.map((station) => station.length)).toEqual([3, 3, 3, 3]);
        expect([wall, letters.length > 10]).toEqual([
          ['blue', '0.00', '-15.50', '155.00', '-15.50'],
          true,
        ]);
      } finally {
        rmSync(cwd, { recursive: true });
      }
    },
  );
});

test.skipIf(noCorpus)(
  "a real PocketTopo sketch lies around the ends of its file's splays",
  async () => {
    const { cave } = await opened([
      inMemory({ name: 'a.top', bytes: corpusBytes('caves/CeiledUp.top') }),
    ]);
    const survey = withSketchesHeld(cave);
    expect(survey.strokes).toHaveLength(
      cave.survey.sketches.flatMap(({ lines, crossSections }) => [...lines, ...crossSections])
        .length,
    );
    for (const view of ['plan', 'extended']) {
      const { lines, drawing } = new Sketch(cave).backdrop(view);
      const walls = pointsOf(survey, view);
      const gaps = [...drawing.kinds].flatMap((kind, row) =>
        kind === 1
          ? Math.min(
              ...walls.map((wall) => gapToLine(lines[4 * row + 2], lines[4 * row + 3], wall)),
            )
          : [],
      );
      expect(gaps.sort((a, b) => a - b)[gaps.length >> 2]).toBeLessThan(0.1);
    }
  },
);

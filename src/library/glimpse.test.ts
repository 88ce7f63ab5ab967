import { expect, it } from 'vitest';
import { formats } from '$lib/catalogue';
import { inMemory } from '$lib/inspection/given-file';
import { glimpseOf } from '$lib/inspection/glimpse';
import { CLEAN_V2 } from '../../tests/rigs/crd';

const glimpse = (bytes) => glimpseOf(inMemory({ name: 'large', bytes }), formats);

it('shows the first frame of a large ILDA file, and nothing of a small one', async () => {
  // Format 5: a blanked point at the lower left, then a red one at the centre.
  const header = Buffer.alloc(32);
  header.write('ILDA');
  [header[7], header[25]] = [5, 2];
  const frame = Buffer.concat([header, Buffer.from('8000800040ffffff00000000800000ff', 'hex')]);
  expect(await glimpse(frame)).toBeUndefined();
  const shown = await glimpse(Buffer.alloc(200_000 * frame.length, frame));
  expect([shown.x, shown.y, shown.beam].map((each) => [...each])).toEqual([
    [0, 0.5],
    [0, 0.5],
    [0, 0xff0000],
  ]);
});

it('draws no range that the glimpse has cut in two', async () => {
  const headers = CLEAN_V2.slice(0, CLEAN_V2.search(/^10 /m));
  const configuration = /^10 \S+ +\S+ +(\S+)/m.exec(CLEAN_V2)[1];
  for (let shift = 0; shift < 50; shift += 7) {
    const shots = Array.from(
      { length: 3000 },
      (_, i) => `10 ${40000 + i}.0 0.0${555000 + i} ${configuration} 2 2 0 0 0 0\n`,
    );
    const text = `${headers}00 ${'x'.repeat(shift)}\n${shots.join('')}`.padEnd(8e6, '\n');
    const { x, y } = await glimpse(Buffer.from(text));
    expect(x.length).toBeGreaterThan(2000);
    expect(Math.max(...y.map((value, i) => Math.abs(value - x[i])))).toBeLessThan(1e-6);
  }
});

import { simulatedPass } from '../tests/rigs/passes';
import { COMMAND, saved, withoutStartUp } from './first-runs';
import { compare } from './measure';

const tiny = saved('tiny.fr2', [simulatedPass({ shots: 200, noise: 0 }).text]);
for (const noise of [0, 0.5, 0.9]) {
  const [convert, inspect] = await withoutStartUp(
    [saved('large.fr2', [simulatedPass({ shots: 1e6, noise }).text]), tiny],
    (file) => [COMMAND, 'convert', file, saved('out.np2')],
    (file) => [COMMAND, 'inspect', file],
  );
  compare(
    `Normal points from a million shots, ${100 * noise} % noise`,
    'ms',
    ['reading and forming', convert],
    ['reading', inspect],
  );
}

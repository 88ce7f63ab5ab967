import type { Group } from '$lib/instrument/device';
import type { Given } from '$lib/instrument/inputs';
import { fixed, parseTyped } from '$lib/text/numbers';
import { command, millimetres, pick, words, type Wire } from './wire';

function transformation(given: Given): string {
  const { x, y, angle, part, name } = given;
  const centre = ['x0', 'y0']
    .filter((key) => given[key] !== '')
    .map((key) => `${key}=${parseTyped(String(given[key]))}`)
    .join('');
  if (centre.includes('undefined')) throw new Error('The centre takes numbers, or nothing.');
  if (part && !/^\S+$/.test(String(name)))
    throw new Error('Name the layer or the object, with no spaces.');
  return `x=${x}y=${y}${angle ? `p=${angle}` : ''}${centre}${['', `l=${name}`, `o=${name}`][Number(part)]}`;
}

export const placing: Group<Wire> = {
  title: 'Placing',
  tab: 'Settings',
  rows: {
    offset: command(
      'Set offset',
      {
        inputs: {
          x: millimetres('X'),
          y: millimetres('Y'),
          from: pick('From', ['The origin', 'The last offset']),
          lasts: pick('For', ['Every mark', 'The next mark']),
        },
      },
      async (marker, { x, y, from, lasts }) => {
        const [xUm, yUm] = [x, y].map((each) => Math.round(Number(each) * 1000));
        const total = await marker.shift({ xUm, yUm, isRelative: from === 1, isOnce: lasts === 1 });
        return `The offset is now ${total.map((um) => `${fixed(um / 1000, 3)} mm`).join(', ')}`;
      },
    ),
    rotate: command(
      'Shift and rotate',
      {
        help: 'With no centre, it turns about the middle of the field. It lasts until the message is loaded again, which Start does.',
        inputs: {
          x: millimetres('Shift X'),
          y: millimetres('Shift Y'),
          angle: {
            label: 'Angle',
            unit: '°',
            initial: 0,
            range: { min: -360, max: 360, step: 0.01 },
          },
          x0: words('Centre X (mm)'),
          y0: words('Centre Y (mm)'),
          part: pick('Of', ['The whole message', 'One layer', 'One object']),
          name: words('Its name'),
        },
      },
      (marker, given) => marker.transform(transformation(given)),
    ),
  },
};

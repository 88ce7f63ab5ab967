import { between, byReads, confirmed, contradicted } from '$lib/instrument/assumptions';
import type { Assumption, Switches } from '$lib/instrument/assumptions';
import { MARK } from './wire/conditions';

export const switches: Switches = {
  weakSignal: between('Weak signal is', { set: 'FLAG 08 set', clear: 'FLAG 08 clear' }),
  overflow: between('Velocity overflow is', { documented: 'FLAG2 04', other: 'FLAG2 04 or 08' }),
  otherFlags: between(
    'Unexplained flag bits',
    { spoil: 'Make a reading not valid', ignore: 'Are ignored' },
    {
      relaxes: {
        ignore: 'Unexplained flag bits are ignored, and one may mean that the count is lost.',
      },
    },
  ),
  rateOrder: between('Sample rate word', { big: 'High byte first', little: 'Low byte first' }),
  packing: between('Fast frames are packed', {
    highFirst: 'High bit first',
    lowFirst: 'Low bit first',
  }),
  steps: between('Steps count from', {
    previous: 'The sample before',
    first: 'The first of the frame',
  }),
};

/** Out of 255. A beam this strong is not weak. */
const STRONG = 100;

export const assumptions: (string | Assumption)[] = [
  {
    text: 'A fast frame is packed with the most significant bit first. If that is wrong, frames do not join up, and the page says so.',
    switch: 'packing',
  },
  {
    text: 'Each step in a frame is signed, and counts from the sample before it.',
    switch: 'steps',
  },
  'The 38-bit position of a fast frame is signed, so it wraps at 13.7 m from zero. That shows as a gap.',
  {
    text: 'The sample rate is a big-endian word in the first two data bytes of its command. The rate at which samples come is measured, and the page warns if it differs.',
    switch: 'rateOrder',
  },
  'Frames carry no counter. The length of a gap is an estimate, and whole frames that are lost while the target stands still, or below 1 kHz, cannot be noticed.',
  {
    text: 'Weak signal is FLAG 08 when set, as the document says. One other program reads it the other way round.',
    switch: 'weakSignal',
    test({ value, options }) {
      const level = Number(value('level'));
      if (!(level >= STRONG)) return undefined;
      if (!(Number(value('state')) & MARK.weakSignal))
        return confirmed(`The beam is strong (${level}), and not flagged.`);
      return contradicted(
        `The beam is strong (${level}), and flagged as weak. If "Reset and zero" does not clear that, the bit is the other way round.`,
        { weakSignal: options.weakSignal === 'clear' ? 'set' : 'clear' },
      );
    },
  },
  {
    text: 'Velocity overflow is FLAG2 04, as the document says. One other program reads FLAG2 08 so.',
    switch: 'overflow',
    test: ({ value, options }) =>
      options.overflow !== 'other' && /FLAG2 .[89A-F]/.test(String(value('flags')))
        ? contradicted('FLAG2 08 is set.', { overflow: 'other' })
        : undefined,
  },
  {
    text: 'The laser sets no other flag bit. One that it does set makes the reading not valid.',
    switch: 'otherFlags',
    test({ value }) {
      if (value('state') === undefined) return undefined;
      const judge = Number(value('state')) & MARK.unexplained ? contradicted : confirmed;
      return judge(`It gives ${value('flags')}.`);
    },
  },
  'The laser reports one of distance, velocity, samples, XY and XYZ at a time. While it reports distance, velocity is worked out from reports 40 ms apart.',
  'The XY and XYZ replies are undocumented. They are shown raw, and the simulator makes them up.',
  'Beam strength, battery and link state have no documented scale, and are shown as sent.',
  {
    text: 'Humidity and air pressure are taken from the air sensor. Whether the head corrects for them is not documented. The readout is not corrected here, and an axis test is only if you ask.',
    test: byReads('humidity', 'pressure'),
  },
  'The document also names a command 36 for starting reports, but never describes it. It is not sent.',
];

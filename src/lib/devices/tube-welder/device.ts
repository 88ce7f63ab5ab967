import type { ByteOrder } from '$lib/bytes/integers';
import { between, byReads, confirmed, contradicted } from '$lib/instrument/assumptions';
import type { Device } from '$lib/instrument/device';
import { driver } from './driver';
import { protocolFor } from './protocol';
import { groupsOf, signs, type Wire } from './settings';
import { simulatorOf } from './simulator';

function ofRevision(
  revision: string,
  order?: ByteOrder,
): Pick<Device<Wire>, 'groups' | 'protocol' | 'driver' | 'simulator'> {
  const groups = groupsOf(revision);
  return {
    groups,
    protocol: protocolFor(groups, order),
    driver: (queue, host) => driver(queue, host, revision, order),
    simulator: simulatorOf(revision),
  };
}

export const device: Device<Wire> = {
  serial: { baudRate: 115_200 },
  signs,
  tabs: ['Overview', 'Motors'],
  options: {
    revision: {
      label: 'Protocol revision',
      initial: '5.6',
      choices: { '5.6': '5.6', '5.9': '5.9' },
      help: "It decides what the board's alarm bits mean.",
    },
  },
  ...ofRevision('5.6'),
  configure: ({ revision, order }) =>
    ofRevision(String(revision), order === 'big' ? order : 'little'),
  switches: {
    order: between(
      'Values',
      { little: 'Low byte first', big: 'High byte first' },
      { decidesCondition: true },
    ),
  },
  assumptions: [
    {
      text: 'Values come with their low byte first.',
      switch: 'order',
      test({ value, options }) {
        const year = Number(/\d+/.exec(String(value('clock')))?.[0]);
        if (year >= 1970 && year < 2200) return confirmed(`The year reads ${year}.`);
        const remedy = { order: options.order === 'big' ? 'little' : 'big' };
        return year ? contradicted(`The year reads ${year}.`, remedy) : undefined;
      },
    },
    'Every command is answered with the value that it concerns. In revision 5.6 the alarm bits count from 1, so "Bit1" is the lowest, as the document’s example of all alarms shows.',
    'Start is written with command 3D and read back with 3C. The laser emits under internal control when Enable and Start are both on.',
    'Changing between internal and external control may start emission, so it needs arming. So does the red guide light.',
    'Frames go out 200 ms apart, as the vendor’s program sends them, but those of Stop only 20 to 25 ms apart.',
    'Under external control the laser can start by itself, so it counts as active, and Stop cannot end that.',
    {
      text: 'The document withdraws the welding switch, so the board need not answer for it. It is read with all the board’s values.',
      test: byReads('weld'),
    },
    'A report can be lost, so all the board’s values and one of the laser’s switches are read every second. All its switches are read when its status changes.',
    'A command that the laser leaves unanswered counts against the laser’s link only.',
    'The temperature is signed. The seam position is in hundredths of a metre.',
    'An open rear door interlock is a state and no alarm, because a laser without one always reports it.',
    'The board has no timeout of its own for a running motor. If the cable comes out during a jog, only the machine’s emergency stop ends it.',
  ],
};

// Why a device on the network was not identified. There is no baud rate to search for, and no cable to cross.
import { concatBytes, equalBytes } from '$lib/bytes/bytes';
import { messageOf } from '$lib/text/errors';
import type { Device } from '../device';
import { NoAnswer } from '../queue';
import { showBytes, type TrafficEntry } from '../traffic';
import { diagnose, SHOWN_BYTES } from './diagnosis';

const ELSEWHERE = 'Check the address and the port.';
const RESTART = 'Restart it, and connect again.';

/** `isLost` says that the far end closed the connection. */
export function diagnoseNetwork(
  device: Device,
  entries: readonly TrafficEntry[],
  cause: unknown,
  isLost: boolean,
): string {
  const sent = entries.filter(({ direction }) => direction === 'sent');
  const came = entries.filter(({ direction, kind }) => direction !== 'sent' && kind !== 'remark');
  const isCopy = ({ bytes }: TrafficEntry): boolean =>
    sent.some((each) => equalBytes(each.bytes, bytes));
  if (came.length > 0 && came.every(isCopy))
    return `Only an echo of each request comes back, so this is not the device. ${ELSEWHERE}`;
  const { kind, text } = diagnose(device, { entries });
  if (kind === 'stranger') return text;
  if (kind === 'frames') {
    if (isLost) return `The device is there, but it closed the connection. ${RESTART}`;
    return cause instanceof NoAnswer
      ? `The device is there, but it answers no request. ${RESTART}`
      : messageOf(cause);
  }
  if (kind === 'silence') {
    const then = isLost ? 'closes it' : 'is silent';
    return `Something takes the connection, and then ${then}. ${ELSEWHERE} If they are right, restart the device.`;
  }
  const bytes = concatBytes(came.map((entry) => entry.bytes)).subarray(0, SHOWN_BYTES);
  return `Something answers, but not in this protocol. ${ELSEWHERE} What came: ${showBytes(bytes, kind === 'text')}`;
}

// The page chooses a link and a worker opens it. A LinkSource is what passes between them.
import { transfer } from 'comlink';
import { bridgeFrom, linkOver, type LineErrors } from '../bridge';
import { remedyFor } from '../lacking';
import type { Link } from '../link';
import { openPort, portsLike } from '../ports';
import type { Target } from '../relay/messages';
import type { RelayAddress } from '../relay/pairing';

export type LinkSource =
  | { kind: 'serial'; info: SerialPortInfo; options: SerialOptions }
  | { kind: 'bridge'; port: MessagePort }
  | { kind: 'relay'; relay: RelayAddress; target: Target };

const ONLY_THE_PAGE = 'OnlyThePageCanOpen';

/** Asks the user for a port. Undefined if they chose none. */
export async function choosePort(filters?: SerialPortFilter[]): Promise<SerialPort | undefined> {
  if (!('serial' in navigator)) {
    throw new Error(
      remedyFor(
        'Web Serial',
        'This browser has no Web Serial. Use Chrome, Edge or Firefox 151 or later, on a computer.',
      ),
    );
  }
  try {
    return await navigator.serial.requestPort(filters && { filters });
  } catch (thrown) {
    if (thrown instanceof DOMException && thrown.name === 'NotFoundError') return undefined;
    throw thrown;
  }
}

export function bridged(link: Link, lineErrors?: LineErrors): LinkSource {
  const port = bridgeFrom(link, lineErrors);
  return transfer({ kind: 'bridge', port }, [port]);
}

/** Has a worker open the port. If the worker cannot tell which one is meant, the page opens it. */
export async function handPortOver<T>(
  port: SerialPort,
  options: SerialOptions,
  open: (source: LinkSource) => Promise<T>,
): Promise<T> {
  try {
    return await open({ kind: 'serial', info: port.getInfo(), options });
  } catch (thrown) {
    if (!(thrown instanceof Error && thrown.name === ONLY_THE_PAGE)) throw thrown;
    const lineErrors: LineErrors = {};
    const link = await openPort(port, options, (name) => lineErrors.report?.(name));
    return open(bridged(link, lineErrors));
  }
}

/** For the worker. */
export async function openSource(
  source: LinkSource,
  onLineError?: (name: string) => void,
): Promise<Link> {
  if (source.kind === 'bridge') return linkOver(source.port, onLineError);
  if (source.kind === 'relay')
    return (await import('../relay/tcp')).openTcp(source.relay, source.target);
  const alike = await portsLike(source.info);
  // Two adapters of one make have the same ids, and a guess could reach the wrong machine.
  if (alike.length === 1) return openPort(alike[0], source.options, onLineError);
  throw Object.assign(new Error('The worker cannot pick out the port.'), { name: ONLY_THE_PAGE });
}

// One step of the search: an open port, listened to or asked who is there.
import { byteMsOn } from '$lib/links/line-settings';
import type { Link } from '$lib/links/link';
import { messageOf } from '$lib/text/errors';
import { configured, type Device, type Facts } from '../device';
import type { Given } from '../inputs';
import { Instrument } from '../instrument';
import { pause } from '../pause';
import { TrafficLog } from '../traffic';
import { diagnose, type Heard, type Other } from './diagnosis';

export interface Trial {
  line: SerialOptions;
  options: Given;
  /** Nothing is sent. */
  isListening?: boolean;
}

export interface Surroundings {
  traffic?: TrafficLog;
  others?: readonly Other[];
  errors?: { count: number };
  signal?: AbortSignal;
}

/** A device that reports by itself does so at least once a second. */
const LISTEN_MS = 1300;
const BRIEF_MS = 500;
/** For the bytes of two requests and the start of a reply. */
const BYTES_ALLOWED = 150;
const LONGEST_MS = 20_000;

/** The queue refuses all but reads. The link is closed afterwards. */
export async function probe(
  base: Device,
  link: Link,
  { line, options, isListening }: Trial,
  { traffic, others, errors, signal }: Surroundings = {},
): Promise<Heard> {
  const device = configured(base, options);
  const log = traffic ?? new TrafficLog(device.protocol);
  const from = log.counts().ever;
  const instrument = new Instrument(device, link, log);
  const { queue } = instrument;
  Object.assign(queue, { isReadOnly: true, briefMs: BRIEF_MS, byteMs: byteMsOn(line) });
  const finished = new AbortController();
  const ended = AbortSignal.any([finished.signal, ...(signal ? [signal] : [])]);
  let [identity, failure]: [Facts?, string?] = [];
  if (!isListening) {
    void instrument.driver
      .identify()
      .then((facts) => instrument.ruleOutEcho().then(() => facts))
      .then(
        (facts) => (identity = facts),
        (thrown: unknown) => (failure = messageOf(thrown)),
      )
      .finally(() => finished.abort());
  }
  await pause(LISTEN_MS + BYTES_ALLOWED * queue.byteMs, ended);
  const hasFrames = (): boolean => queue.briefMs === undefined;
  if (!isListening && hasFrames()) await pause(LONGEST_MS, ended);
  queue.flush();
  const { isInDoubt } = queue.reception.echo;
  const entries = log
    .since(from)
    .map((entry) => (isInDoubt && entry.request ? { ...entry, kind: 'echo' as const } : entry));
  const sighting = { entries, misfit: queue.reception.misfit(1), failure };
  const [found, isLost] = [identity, !queue.isOpen];
  await queue.close();
  if (isLost) throw (await queue.ended) ?? new Error('The port has closed.');
  if (found && hasFrames()) return { kind: 'identified', text: 'It answers.', identity: found };
  return diagnose(device, { ...sighting, lineErrors: errors?.count }, others);
}

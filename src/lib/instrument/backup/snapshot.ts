import { messageOf } from '$lib/text/errors';
import { byteSize } from '$lib/text/numbers';
import { factOf, settingsOf, Unavailable, type Device, type Facts } from '../device';
import type { Instrument } from '../instrument';
import { NoAnswer, Stopped } from '../queue';
import type { Setting } from '../settings';
import { fileId, MOST_FILE_BYTES, packFile, type Backup } from './file';

/** A device that is connected and has said what it is. */
export interface Subject {
  id: string;
  device: Device;
  instrument: Instrument;
  identity: Facts;
}

/** Takes the fraction that is done. It throws to cancel. */
export type Progress = (fraction: number) => void;

/** Emission, motion, clocks, counters and measurements are no settings. */
export function isBackedUp({ kind, hazard, isState, isReadOnly, isLive }: Setting): boolean {
  return !hazard && !isState && kind !== 'status' && !(isReadOnly && isLive);
}

type Lacks = Required<Backup>['lacks'];

/** After this many reads in a row with no answer, it is seen whether the device is still there. */
const SILENCES_TO_DOUBT = 3;

/** Throws if the failure ends the whole backup. */
function lackOf(label: string, thrown: unknown, { queue }: Instrument): Lacks[string] {
  if (thrown instanceof Stopped || !queue.isOpen) throw thrown;
  const isAbsent = thrown instanceof Unavailable && !(thrown.cause instanceof NoAnswer);
  return { label, reason: messageOf(thrown), ...(isAbsent && { isAbsent }) };
}

/** Reads every setting afresh, and names each that it could not. It fails if the device is gone. */
export function takeSettings(subject: Subject, progress: Progress = () => {}): Promise<Backup> {
  const { id, device, instrument, identity } = subject;
  const rows = settingsOf(device).filter(([, setting]) => isBackedUp(setting));
  let witness = settingsOf(device).find(([, { isLive }]) => isLive)?.[1];
  return instrument.sweep(async (read) => {
    const [settings, lacks]: [Backup['settings'], Lacks] = [{}, {}];
    let silences = 0;
    for (const [index, [key, setting]] of rows.entries()) {
      progress(index / rows.length);
      const { label, unit, choices } = setting;
      try {
        const value = await read(setting);
        settings[key] = { label, value, unit, meaning: choices?.[Number(value)] };
        [witness, silences] = [setting, 0];
      } catch (thrown) {
        lacks[key] = lackOf(label, thrown, instrument);
        if (thrown instanceof NoAnswer && ++silences % SILENCES_TO_DOUBT === 0 && witness)
          await instrument.read(witness);
      }
    }
    const [model, savedAt] = [factOf(identity, 'Model'), new Date().toISOString()];
    return {
      ...{ device: id, model, savedAt, identity: Object.fromEntries(identity), settings },
      ...(instrument.caveat && { caveat: instrument.caveat }),
      ...(Object.keys(lacks).length > 0 && { lacks }),
    };
  });
}

/** The settings, and the files that the driver offers. */
export async function takeBackup(subject: Subject, progress: Progress = () => {}): Promise<Backup> {
  const { instrument } = subject;
  if (!instrument.driver.files) return takeSettings(subject, progress);
  const backup = await takeSettings(subject, (part) => progress(part / 2));
  const [files, lacks]: [Required<Backup>['files'], Lacks] = [{}, { ...backup.lacks }];
  const offered = await instrument.driver.files();
  let room = MOST_FILE_BYTES;
  for (const [index, { name, read }] of offered.entries()) {
    const within: Progress = (part) => progress(0.5 + (index + part) / offered.length / 2);
    try {
      const bytes = await read(within);
      if (bytes.length > room)
        throw new Error(
          `A backup holds ${byteSize(MOST_FILE_BYTES)} of files. Download it by itself.`,
        );
      room -= bytes.length;
      files[name] = packFile(bytes);
    } catch (thrown) {
      lacks[fileId(name)] = lackOf(`File ${name}`, thrown, instrument);
    }
    // A cancellation in the middle of a file comes out here.
    within(1);
  }
  return { ...backup, files, ...(Object.keys(lacks).length > 0 && { lacks }) };
}

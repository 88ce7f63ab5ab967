import { factOf, settingsOf, Unavailable, type Device, type Facts } from '../device';
import type { Instrument } from '../instrument';
import type { Setting } from '../settings';
import type { Backup } from './file';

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

/** Reads every setting afresh. It fails sooner than leave out one that the device has. */
export function takeBackup(subject: Subject, progress: Progress = () => {}): Promise<Backup> {
  const { id, device, instrument, identity } = subject;
  const rows = settingsOf(device).filter(([, setting]) => isBackedUp(setting));
  return instrument.sweep(async (read) => {
    const settings: Backup['settings'] = {};
    for (const [index, [key, setting]] of rows.entries()) {
      progress(index / rows.length);
      const { label, unit, choices } = setting;
      try {
        const value = await read(setting);
        settings[key] = { label, value, unit, meaning: choices?.[Number(value)] };
      } catch (thrown) {
        if (!(thrown instanceof Unavailable)) throw thrown;
      }
    }
    const [model, savedAt] = [factOf(identity, 'Model'), new Date().toISOString()];
    return { device: id, model, savedAt, identity: Object.fromEntries(identity), settings };
  });
}

import { defineRules } from '$lib/inspection/finding';
import type { Format } from '$lib/inspection/format';
import { csvTable } from '$lib/text/csv';
import { decodeText } from '$lib/text/encoding';
import { messageOf } from '$lib/text/errors';
import { entriesOf, isBackup, missingFrom, NewerFile, readBackup, writeBackup } from './file';
import type { Backup } from './file';

export interface BackupQueries {
  backup(): Backup | undefined;
}

const RULES = defineRules('device-backup', {
  damaged: 'error',
  newerVersion: 'error',
  incomplete: 'warning',
  unchecked: 'warning',
});

const SAMPLE: Backup = {
  device: 'pld-ns',
  model: '',
  savedAt: '2026-03-01T14:05:09.000Z',
  identity: { 'Device id': '1' },
  settings: {
    current: { label: 'Current', value: 2.4, unit: 'A' },
    mode: { label: 'Mode', value: 0, meaning: 'Internal' },
    frequency: { label: 'Frequency', value: 2_000_000, unit: 'Hz' },
    pulseWidth: { label: 'Pulse width', value: 8, unit: 'ns' },
    maxCurrent: { label: 'Maximum current', value: 2.5, unit: 'A' },
  },
};

export const format: Format<Backup | undefined, BackupQueries> = {
  kind: 'text',
  limits: { lineBytes: Infinity },
  recognise: ({ head }) => isBackup(head),
  read(file, { findings }) {
    try {
      const backup = readBackup(decodeText(file.text));
      if (backup.caveat) findings.add(RULES.unchecked, { line: 1 }, backup.caveat);
      for (const missing of missingFrom(backup))
        findings.add(RULES.incomplete, { line: 1 }, `The backup lacks ${missing}`);
      return backup;
    } catch (thrown) {
      const rule = thrown instanceof NewerFile ? RULES.newerVersion : RULES.damaged;
      findings.add(rule, { line: 1 }, messageOf(thrown));
      return undefined;
    }
  },
  summarise: (backup) => ({
    settings: Object.keys(backup?.settings ?? {}).length,
    ...(backup?.files && { files: Object.keys(backup.files).length }),
    ...(backup && { device: backup.device, savedAt: backup.savedAt }),
  }),
  queries: (backup) => ({ backup: () => backup }),
  exports: [
    {
      extension: 'csv',
      label: 'Table of settings',
      write: (backups) =>
        csvTable(
          ['device', 'saved_at', 'setting', 'value', 'unit'],
          backups.flatMap((backup) => {
            if (!backup) throw new Error('The backup could not be read.');
            return entriesOf(backup).map(([, { label, value, meaning, unit }]) => [
              backup.device,
              backup.savedAt,
              label,
              meaning ?? String(value),
              unit,
            ]);
          }),
        ),
    },
  ],
  sample: () => ({ name: 'sample-backup.json', content: [writeBackup(SAMPLE)] }),
};

// The newest stored work, each piece with a link to it. Only the few fields that every
// version of a record has are read, so that the home page loads no field's code.
import { devices } from '$lib/catalogue';
import { idsFrom, LOCAL } from '$lib/storage/collection';
import { database } from '$lib/storage/database';
import { counted } from '$lib/text/numbers';
import { recordLink } from '$lib/ui/linked-record';

export interface Recent {
  name: string;
  kind: string;
  path: string;
  updatedAt: number;
}

interface Listed {
  id: string;
  name?: string;
  updatedAt: number;
  setup?: { axis: string };
}

const MOST_SHOWN = 4;

function ofDevice(device: string, kind: string, tab: string, { id, updatedAt }: Listed): Recent[] {
  const name = devices.find((each) => each.id === device)?.name;
  return name ? [{ name, kind, path: `/devices/${device}/${recordLink(tab, id)}`, updatedAt }] : [];
}

function ofRecording(record: Listed): Recent[] {
  const [first, second] = record.id.split('/');
  if (first === 'bench') return ofDevice(second, 'Recording', 'record', record);
  if (record.setup)
    return ofDevice('hpi-3d', `Test of axis ${record.setup.axis}`, 'axis-test', record);
  return ofDevice(first, 'Recording', 'dynamic-recordings', record);
}

export async function recentWork(): Promise<Recent[]> {
  const stored = await database();
  const [surveys, backups, recordings, cues]: Listed[][] = await Promise.all([
    stored.getAll('surveys'),
    stored.getAll('backups'),
    stored.getAll('recordings', IDBKeyRange.upperBound(LOCAL)),
    stored.getAll('cues', idsFrom('cue/')),
  ]);
  const show = {
    name: counted(cues.length, 'cue'),
    kind: 'Show',
    path: '/show/',
    updatedAt: cues.reduce((latest, { updatedAt }) => Math.max(latest, updatedAt), 0),
  };
  const all = [
    ...surveys.map(({ id, name = '', updatedAt }) => ({
      name,
      kind: 'Survey',
      path: `/survey/${recordLink('open', id)}`,
      updatedAt,
    })),
    ...backups.flatMap((each) => ofDevice(each.id.split('/')[0], 'Backup', 'backup', each)),
    ...recordings.flatMap(ofRecording),
    ...(cues.length > 0 ? [show] : []),
  ];
  return all
    .sort((a, b) => b.updatedAt - a.updatedAt)
    .filter(
      (each, i) =>
        i === all.findIndex(({ kind, name }) => kind === each.kind && name === each.name),
    )
    .slice(0, MOST_SHOWN);
}

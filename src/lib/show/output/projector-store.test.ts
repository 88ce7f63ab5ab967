// Only a person removes a zone, and nothing else makes the output brighter or larger.
import 'fake-indexeddb/auto';
import { deleteDB, openDB } from 'idb';
import { beforeEach, expect, test, vi } from 'vitest';
import { ArchiveWorker } from '$lib/storage/archive';
import { closeDatabase } from '$lib/storage/database';
import { discard, listDiscarded, restore } from '$lib/storage/trash';
import { ShowLoader } from '../worker/show-loader';
import { ShowWorker } from '../worker/show-worker';
import { recordsOf, remembered, storedZones } from './show-records';

const KEY = '01-02FB50000001/1';
const ID = `show/projector/${KEY}`;
const triangle = (size) => [
  [0, 0],
  [size, 0],
  [0, size],
];
const [A, B] = [triangle(900), triangle(5000)];
/** As release 0e65a07 stored it. */
const firstVersion = (zones, settings = {}, updatedAt = 1000) => ({
  ...{ id: ID, key: KEY, name: 'Simulated projector', address: 'In this page' },
  ...{ settings, zones, kind: 'shape', values: {}, updatedAt },
});
const archiveOf = (...entries) =>
  new Blob(
    [{ format: 'fieldbeam-archive', version: 1 }, ...entries, { records: entries.length }].map(
      (line) => `${JSON.stringify(line)}\n`,
    ),
  );

let end = async () => {};
beforeEach(() => async () => {
  await end();
  await closeDatabase();
  await deleteDB('fieldbeam');
});

async function connected(prepare = (worker) => worker) {
  const worker = new ShowWorker(new ShowLoader());
  let state;
  worker.watch((outputs) => ([state] = outputs));
  prepare(worker);
  const id = await worker.useSimulator();
  const saved = () => new Promise((resolve) => setTimeout(resolve, 60));
  end = async () => (await saved(), state.projector && worker.disconnect(id));
  await saved();
  return { worker, id, state: () => state, saved };
}

test('a database of version 1 keeps its zones and its settings', async () => {
  const old = await openDB('fieldbeam', 1, {
    upgrade(opened) {
      for (const name of 'shots surveys backups recordings recordingChunks cues settings trash'.split(
        ' ',
      ))
        opened.createObjectStore(name, { keyPath: 'id' });
    },
  });
  await old.put('settings', firstVersion([B, A], { brightness: 30 }));
  old.close();
  await new ArchiveWorker().restore(
    archiveOf({ store: 'settings', record: firstVersion([], { brightness: 90 }, 2000) }),
  );
  const { state } = await connected();
  expect(state()).toMatchObject({ zones: [B, A], settings: { brightness: 30 } });
  expect(state().notice).toMatch(/Brightness stays at 30 %, though 90/);
  expect(await remembered.get(ID)).not.toHaveProperty('zones');
});

test('an older archive adds its zones, also to a projector that is connected', async () => {
  const { worker, id, state, saved } = await connected();
  worker.setZones(id, [A], 0);
  await saved();
  await new ArchiveWorker().restore(archiveOf({ store: 'settings', record: firstVersion([B]) }));
  await vi.waitUntil(() => state().zones.length === 2);
  // From a page that has not yet heard of the second.
  worker.setZones(id, [], 1);
  await end();
  expect((await connected()).state().zones).toEqual([B]);
});

test('a record that is put back from the trash brings its zones, and they stay', async () => {
  const record = { id: 'record/1/settings/x', store: 'settings', record: firstVersion([A]) };
  await new ArchiveWorker().restore(
    archiveOf(
      { store: 'trash', record: { id: 'note/1', label: 'Old' } },
      { store: 'trash', record },
    ),
  );
  const { worker, id, state } = await connected();
  await restore((await listDiscarded())[0].id);
  await worker.choose([id], { kind: 'text', values: {} });
  await vi.waitUntil(() => state().zones.length === 1);
  await end();
  await discard('Forgotten', recordsOf(ID));
  expect((await connected()).state().zones).toEqual([A]);
});

test('a restore brings no dimming zone in place of a blanking one, and raises no diode or master', async () => {
  const { worker, id, saved } = await connected();
  worker.setZones(id, [A], 0);
  worker.setLive({ master: 20, zoom: 50 });
  await saved();
  await end();
  const dimming = {
    id: `${KEY}/${JSON.stringify(A)}@40`,
    corners: A,
    percent: 40,
    updatedAt: 9e15,
  };
  await new ArchiveWorker().restore(
    archiveOf(
      { store: 'zones', record: dimming },
      { store: 'settings', record: firstVersion([], { redThreshold: 50, blueCurve: 3 }, 9e15) },
    ),
  );
  const again = await connected();
  expect(again.state()).toMatchObject({
    zones: [A, { corners: A, percent: 40 }],
    settings: { redThreshold: 0, blueCurve: 1 },
  });
  let live;
  again.worker.watch((...state) => ({ live } = state[3]));
  expect(live).toMatchObject({ master: 20, zoom: 50 });
});

test('what was turned down before connecting stays down', async () => {
  await connected();
  await end();
  const { state } = await connected((worker) =>
    worker.setSettings(1, { brightness: 5, width: 20 }),
  );
  expect(state().settings).toMatchObject({ brightness: 5, width: 20, height: 100 });
});

test('a projector with a damaged zone cannot be armed', async () => {
  await storedZones.put({ id: `${KEY}/bad`, corners: [[0, 0]] });
  const { worker, id } = await connected();
  expect(() => worker.arm([id])).toThrow(/zones of this projector is damaged/);
});

test.each(['emergency', 'malfunction'])(
  '%s disarms, and Arm is refused until it is over',
  async (fault) => {
    const { worker, id, state } = await connected();
    worker.arm([id]);
    worker.play([id]);
    worker.setFault(id, fault, true);
    await vi.waitUntil(() => !state().isArmed, 5000);
    expect(state().problem).toMatch(fault);
    expect(() => worker.arm([id])).toThrow(/cannot be armed/);
  },
);

test('says beforehand how long a frame can outlast Stop', async () => {
  const { worker, id, state } = await connected();
  const { readFileSync } = await import('node:fs');
  const file = { name: 'long.ild', bytes: readFileSync('tests/fixtures/show/long-frame-6000.ild') };
  await worker.choose([id], { kind: 'file', values: {}, file });
  worker.setSettings(id, { mode: 'frame', pointsPerS: 8000 });
  expect(state().lingerMs).toBe(750);
});

import 'fake-indexeddb/auto';
import { writeFileSync } from 'node:fs';
import { read } from './tests/rigs/caves';
import { MORE_SAMPLES } from './tests/rigs/samples';
import { ArchiveWorker } from '$lib/storage/archive';
import { OpenSurvey } from '$lib/survey/worker/open-survey';
const { cave } = await read({ 'cave.svx': MORE_SAMPLES.find((s) => s.name == 'cave.svx').text });
await new OpenSurvey().create(cave.survey);
writeFileSync(
  'tests/fixtures/survey-v2.fieldbeam',
  Buffer.from(await (await new ArchiveWorker().write({})).arrayBuffer()),
);
process.exit(0);

import { expose, type Remote } from 'comlink';
import { onStopAnywhere } from '$lib/links/stopping';
import { ShowWorker } from '$lib/show/worker/show-worker';
import type { Loading } from '$lib/show/sources/material';

/** The page's first call gives it the way to the loading worker. */
let loading: Remote<Loading>;
const worker = new ShowWorker({
  read: (file, values) => loading.read(file, values),
  recall: (id, values) => loading.recall(id, values),
  store: (id, file) => loading.store(id, file),
  sample: () => loading.sample(),
});
onStopAnywhere(() => worker.stop());
expose(Object.assign(worker, { loadWith: (given: Remote<Loading>) => void (loading = given) }));

import { expose } from 'comlink';
import { onStopAnywhere } from '$lib/links/stopping';
import { ShowWorker } from '$lib/show/worker/show-worker';

const worker = new ShowWorker();
onStopAnywhere(() => worker.stop());
expose(worker);

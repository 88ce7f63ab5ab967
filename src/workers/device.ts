import { expose } from 'comlink';
import { devices } from '$lib/catalogue';
import { DeviceWorker } from '$lib/instrument/worker/device-worker';
import { onStopAnywhere } from '$lib/links/stopping';

const worker = new DeviceWorker(devices);
onStopAnywhere(() => worker.stopIfNeeded());
expose(worker);

import { expose } from 'comlink';
import { formats } from '$lib/catalogue';
import { InspectWorker } from '$lib/inspection/worker/inspect-worker';

expose(new InspectWorker(formats));

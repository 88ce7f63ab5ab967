import { expose } from 'comlink';
import { devices } from '$lib/catalogue';
import { Bench } from '$lib/instrument/worker/bench';
import { onStopAnywhere } from '$lib/links/stopping';

const bench = new Bench(devices);
onStopAnywhere(() => bench.stopIfNeeded());
expose(bench);

import { expose } from 'comlink';
import { devices } from '$lib/catalogue';
import { Bench } from '$lib/instrument/bench';

expose(new Bench(devices));

import { expose } from 'comlink';
import { formats } from '$lib/catalogue';
import { Reader } from '$lib/inspection/worker/reader';

expose(new Reader(formats));

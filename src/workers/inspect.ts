import { expose } from 'comlink';
import { formats } from '$lib/catalogue';
import { Reader } from '$lib/inspection/reader';

expose(new Reader(formats));

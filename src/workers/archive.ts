import { expose } from 'comlink';
import { Archivist } from '$lib/storage/archive';

expose(new Archivist());

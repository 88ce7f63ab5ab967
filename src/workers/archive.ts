import { expose } from 'comlink';
import { ArchiveWorker } from '$lib/storage/archive';

expose(new ArchiveWorker());

import { expose } from 'comlink';
import { ShowLoader } from '$lib/show/worker/show-loader';

expose(new ShowLoader());

import { expose } from 'comlink';
import { Stage } from '$lib/show/output/stage';

expose(new Stage());

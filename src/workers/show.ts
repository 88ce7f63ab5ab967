import { expose } from 'comlink';
import { onStopAnywhere } from '$lib/links/stopping';
import { Stage } from '$lib/show/worker/stage';

const stage = new Stage();
onStopAnywhere(() => stage.stop());
expose(stage);

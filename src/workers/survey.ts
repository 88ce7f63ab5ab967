import { expose } from 'comlink';
import { SurveyWorker } from '$lib/survey/worker/survey-worker';

expose(new SurveyWorker());

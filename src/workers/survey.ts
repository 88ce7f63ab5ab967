import { expose } from 'comlink';
import { Desk } from '$lib/survey/worker/desk';

expose(new Desk());

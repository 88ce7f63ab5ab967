import { expose } from 'comlink';
import { Desk } from '$lib/survey/desk';

expose(new Desk());

// Each worker's script is fetched only when the worker is started.

export function startInspectWorker(): Worker {
  return new Worker(new URL('../../../workers/inspect.ts', import.meta.url), { type: 'module' });
}

export function startDeviceWorker(): Worker {
  return new Worker(new URL('../../../workers/device.ts', import.meta.url), { type: 'module' });
}

export function startSurveyWorker(): Worker {
  return new Worker(new URL('../../../workers/survey.ts', import.meta.url), { type: 'module' });
}

export function startShowWorker(): Worker {
  return new Worker(new URL('../../../workers/show.ts', import.meta.url), { type: 'module' });
}

export function startShowLoader(): Worker {
  return new Worker(new URL('../../../workers/show-loader.ts', import.meta.url), {
    type: 'module',
  });
}

export function startArchiveWorker(): Worker {
  return new Worker(new URL('../../../workers/archive.ts', import.meta.url), { type: 'module' });
}

const listeners: ((name: string) => void)[] = [];

/** Tells of each file that is offered from now on. */
export function onDownload(listener: (name: string) => void): void {
  listeners.push(listener);
}

/** Offers the user a file to save. */
export function download(name: string, content: Blob | string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  for (const listener of listeners) listener(name);
}

export function withExtension(name: string, extension: string): string {
  return `${name.replace(/(?<=.)\.[^./]*$/, '')}.${extension}`;
}

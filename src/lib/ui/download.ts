/** Offers the user a file to save. */
export function download(name: string, content: Blob | string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function withExtension(name: string, extension: string): string {
  return `${name.replace(/(?<=.)\.[^./]*$/, '')}.${extension}`;
}

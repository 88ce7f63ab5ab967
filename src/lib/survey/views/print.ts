import './print.css';

/** Each page is an SVG in millimetres. As an image it keeps its size, and its text stays text. */
export async function printPages(pages: readonly string[]): Promise<void> {
  document.querySelector('.cave-pages')?.remove();
  const holder = Object.assign(document.createElement('div'), { className: 'cave-pages' });
  const images = pages.map((page, i) =>
    Object.assign(new Image(), {
      alt: `Page ${i + 1}`,
      src: URL.createObjectURL(new Blob([page], { type: 'image/svg+xml' })),
    }),
  );
  await Promise.all(images.map((image) => image.decode()));
  holder.append(...images);
  document.body.append(holder);
  // Android goes on laying the pages out after `afterprint`, so they stay until the page is used again.
  const remove = (): void => {
    holder.remove();
    for (const { src } of images) URL.revokeObjectURL(src);
  };
  print();
  for (const type of ['pointerdown', 'keydown']) addEventListener(type, remove, { once: true });
}

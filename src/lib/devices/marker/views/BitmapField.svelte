<script lang="ts">
  import { Attempt } from '$lib/instrument/views/attempt.svelte';
  import type { DeviceViewProps } from '$lib/instrument/views/connection.svelte';
  import Outcome from '$lib/instrument/views/Outcome.svelte';
  import FileButton from '$lib/ui/FileButton.svelte';
  import NumberInput from '$lib/ui/NumberInput.svelte';
  import Panel from '$lib/ui/Panel.svelte';
  import type { MarkerTasks } from '../driver';
  import { BITMAP_FIELDS, MIDDLE_GREY, packBitmap } from '../tcp/bitmap';

  const { connection }: DeviceViewProps = $props();

  const MOST_PIXELS = 2000;
  const attempt = new Attempt();
  let image = $state.raw<ImageBitmap>();
  let [field, width, height, depth] = $state([0, 1, 1, 1]);

  async function open(file: File): Promise<void> {
    image = await createImageBitmap(file).catch((cause: unknown) => {
      throw new Error(`${file.name} is no picture that a browser can read. Save it as PNG.`, {
        cause,
      });
    });
    const scale = Math.min(1, MOST_PIXELS / Math.max(image.width, image.height));
    [width, height] = [image.width, image.height].map((pixels) =>
      Math.max(1, Math.round(pixels * scale)),
    );
  }

  /** What is transparent counts as white, and so is not marked. */
  const greys = $derived.by(() => {
    const context = image && new OffscreenCanvas(width, height).getContext('2d');
    if (!context || !image) return undefined;
    context.drawImage(image, 0, 0, width, height);
    const { data } = context.getImageData(0, 0, width, height);
    return new Uint8Array(width * height).map((_, i) => {
      const light = 0.299 * data[i * 4] + 0.587 * data[i * 4 + 1] + 0.114 * data[i * 4 + 2];
      return Math.round(255 - ((255 - light) * data[i * 4 + 3]) / 255);
    });
  });

  function paint(canvas: HTMLCanvasElement): void {
    const picture = new ImageData(width, height);
    greys?.forEach((grey, i) => {
      picture.data.fill(depth === 8 ? grey : grey < MIDDLE_GREY ? 0 : 255, i * 4, i * 4 + 3);
      picture.data[i * 4 + 3] = 255;
    });
    Object.assign(canvas, { width, height }).getContext('2d')?.putImageData(picture, 0, 0);
  }

  async function send(): Promise<string | undefined> {
    return (
      greys && connection.tasks<MarkerTasks>().sendBitmap(field, packBitmap(greys, width, depth))
    );
  }
</script>

<Panel title="Bitmap field">
  {#snippet actions()}
    <FileButton label="Open a picture" onfiles={([file]) => attempt.run(() => open(file))} />
  {/snippet}
  {#if greys}
    <div role="img" aria-label="The bitmap, as it will be sent">
      <canvas {@attach paint}></canvas>
    </div>
    <div class="row wide">
      <label>
        Field <NumberInput
          label="Field"
          min={0}
          max={BITMAP_FIELDS - 1}
          decimals={0}
          width="3rem"
          bind:value={field}
        />
      </label>
      <label>
        Width <NumberInput
          label="Width"
          unit="px"
          min={1}
          max={MOST_PIXELS}
          decimals={0}
          bind:value={width}
        />
      </label>
      <label>
        Height <NumberInput
          label="Height"
          unit="px"
          min={1}
          max={MOST_PIXELS}
          decimals={0}
          bind:value={height}
        />
      </label>
      <select aria-label="Depth" bind:value={depth}>
        <option value={1}>Black and white</option>
        <option value={8}>256 greys</option>
      </select>
      <button disabled={!connection.isOpen || attempt.isBusy} onclick={() => attempt.run(send)}>
        Send the bitmap
      </button>
    </div>
  {/if}
  <Outcome
    {attempt}
    help="Fills an OEM bitmap of the message. Its size and depth must be those set in the message."
  />
</Panel>

<style>
  canvas {
    width: 100%;
    height: 10rem;
    object-fit: contain;
    object-position: left;
  }
</style>

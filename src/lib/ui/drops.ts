/** Takes the files that it can use, and returns the others. */
type Claim = (files: File[]) => File[] | Promise<File[]>;

let claim: Claim | undefined;
let carried: File[] = [];

const paths = new WeakMap<File, string>();

/** A file from a dropped folder does not know where in the folder it was. */
export function keepPath(file: File, path: string): File {
  paths.set(file, path);
  return file;
}

/** Its path in the folder that was given, or else its name. */
export function pathOf(file: File): string {
  return paths.get(file) ?? (file.webkitRelativePath || file.name);
}

/** Gives the page on screen the first pick of dropped files. Use it in an effect. */
export function claimDrops(take: Claim): () => void {
  claim = take;
  void take(carried.splice(0));
  return () => {
    if (claim === take) claim = undefined;
  };
}

/** Keeps files for the page that opens next, as if they were dropped there. */
export function carry(...files: File[]): void {
  carried = files;
}

export async function unclaimed(files: File[]): Promise<File[]> {
  return claim ? claim(files) : files;
}

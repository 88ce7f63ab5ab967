/** Takes the files that it can use, and returns the others. */
type Claim = (files: File[]) => File[] | Promise<File[]>;

let claim: Claim | undefined;
let carried: File[] = [];

/** Gives the page on screen the first pick of dropped files. Use it in an effect. */
export function claimDrops(take: Claim): () => void {
  claim = take;
  void take(carried.splice(0));
  return () => {
    if (claim === take) claim = undefined;
  };
}

/** Keeps a file for the page that opens next, as if it were dropped there. */
export function carry(file: File): void {
  carried = [file];
}

export async function unclaimed(files: File[]): Promise<File[]> {
  return claim ? claim(files) : files;
}

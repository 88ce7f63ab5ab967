export interface Question {
  title: string;
  /** Names what will be lost or what will happen. */
  text: string;
  /** A verb, such as "Erase". */
  action: string;
}

let open = $state.raw<Question & { answer(isConfirmed: boolean): void }>();

export function openQuestion(): typeof open {
  return open;
}

export function confirm(question: Question): Promise<boolean> {
  open?.answer(false);
  return new Promise((resolve) => {
    const answer = (isConfirmed: boolean): void => {
      open = undefined;
      resolve(isConfirmed);
    };
    open = { ...question, answer };
  });
}

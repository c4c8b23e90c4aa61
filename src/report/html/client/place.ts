// The reader's place in a view. It is kept in the history's entry, which outlives both Back and a reload.

export interface Place {
  readonly top: number;
  /** Which link or control has the focus. An address always draws the same ones, so its number tells. */
  readonly focus: number;
  /** Whether the entry before this one is the same list without a panel. */
  readonly isOverList?: boolean;
}

const QUIET_MILLISECONDS = 150;
const controls = (): HTMLElement[] => [
  ...document.querySelectorAll<HTMLElement>(':is(header, main) :is(a, button, input, select, summary, [tabindex])'),
];

export const keptPlace = (): Place | null => history.state as Place | null;

export function presentPlace(): Place {
  return { top: scrollY, focus: controls().indexOf(document.activeElement as HTMLElement) };
}

export function keep(place: Place): void {
  history.replaceState(place, '');
}

export function returnTo({ top, focus }: Place): void {
  controls()[focus]?.focus({ preventScroll: true });
  scrollTo(0, top);
}

export function watchPlace(): void {
  history.scrollRestoration = 'manual';
  // Under a panel, the place is still the one from which it was opened.
  const save = (): void => void (document.querySelector('dialog[open]') || keep(presentPlace()));
  let timer: number | undefined;
  // Browsers refuse a page that writes its history at each step of a scroll.
  const saveSoon = (): void => {
    clearTimeout(timer);
    timer = window.setTimeout(save, QUIET_MILLISECONDS);
  };
  addEventListener('scroll', saveSoon, { passive: true });
  addEventListener('focusin', saveSoon);
  addEventListener('popstate', () => clearTimeout(timer));
  addEventListener('beforeunload', save);
  addEventListener(
    'click',
    ({ target }) => {
      // Safari gives a link no focus when it is clicked.
      (target as Element).closest<HTMLElement>('a')?.focus({ preventScroll: true });
      save();
    },
    { capture: true },
  );
}

/// <reference lib="dom" />

/**
 * Runs in the page: choosing, filtering and the keyboard. Without it the links and folds still work.
 *
 * The page holds this function's source text, so it must use nothing from outside its own body.
 */
export function enliven(): void {
  const all = <T extends Element>(selector: string): T[] => Array.from(document.querySelectorAll<T>(selector));
  const filter = document.getElementById("filter") as HTMLInputElement;
  const detail = document.getElementById("detail") as HTMLElement;
  const canvas = document.getElementById("canvas");
  const links = all<HTMLAnchorElement>("#lists a");
  const linkTo = new Map(links.map((link) => [link.hash, link]));
  const ribbonOf = (id: string): HTMLElement | null => document.getElementById(`ribbon-${id}`);
  let current: HTMLAnchorElement | undefined;

  /** Where the two ends do not fit together, the destination is the one to see. */
  function reveal(ribbon: Element, view: HTMLElement): void {
    const frame = view.getBoundingClientRect();
    const [source, destination] = [".source rect", ".destination rect"].map((end) =>
      (ribbon.querySelector(end) as Element).getBoundingClientRect(),
    );
    const whole = { top: Math.min(source.top, destination.top), bottom: Math.max(source.bottom, destination.bottom) };
    const { top, bottom } = whole.bottom - whole.top <= frame.height ? whole : destination;
    if (top < frame.top || bottom > frame.bottom) view.scrollTop += (top + bottom - frame.top - frame.bottom) / 2;
  }

  function show(link: HTMLAnchorElement): Element[] {
    for (const element of all(".chosen")) element.classList.remove("chosen");
    current?.removeAttribute("aria-current");
    current = link;
    link.setAttribute("aria-current", "true");
    makeTabStop(link);
    const article = document.getElementById(link.hash.slice(1)) as HTMLElement;
    const ribbons = (article.dataset.ribbons ?? "").split(" ").flatMap((id) => ribbonOf(id) ?? []);
    for (const element of [article, ...ribbons]) element.classList.add("chosen");
    // SVG paints in document order, so the last ribbon is on top.
    for (const ribbon of ribbons) ribbon.parentNode?.append(ribbon);
    detail.scrollTop = 0;
    return ribbons;
  }

  function choose(link: HTMLAnchorElement, isInView = false): void {
    const [ribbon] = show(link);
    if (ribbon && canvas && !isInView) reveal(ribbon, canvas);
    const lists = document.getElementById("lists") as HTMLElement;
    const [frame, box] = [lists.getBoundingClientRect(), link.getBoundingClientRect()];
    // The heading of its group stays at the top of the list, and must not cover it.
    const covered = link.closest("details")?.querySelector("summary")?.offsetHeight ?? 0;
    if (box.height > 0)
      lists.scrollTop += Math.min(0, box.top - frame.top - covered) || Math.max(0, box.bottom - frame.bottom);
  }

  /** The whole list is one stop for the Tab key, however long it is. */
  function makeTabStop(link: HTMLAnchorElement | undefined): void {
    for (const stop of all<HTMLElement>('#lists a[tabindex="0"]')) stop.tabIndex = -1;
    if (link) link.tabIndex = 0;
  }

  const listed = (): HTMLAnchorElement[] => links.filter((link) => !link.closest("[hidden], details:not([open])"));

  function keepTabStopListed(): void {
    const choices = listed();
    makeTabStop(choices.find((link) => link === current) ?? choices[0]);
  }

  function goTo(link: HTMLAnchorElement | undefined): void {
    if (!link) return;
    choose(link);
    link.focus({ preventScroll: true });
    history.replaceState(null, "", link.hash);
  }

  function step(by: number): void {
    const choices = listed();
    const at = current ? choices.indexOf(current) : -1;
    goTo(choices[at < 0 ? 0 : Math.max(0, Math.min(choices.length - 1, at + by))]);
  }

  function applyFilter(): void {
    const words = filter.value.toLowerCase().split(/\s+/).filter(Boolean);
    const items = all<HTMLElement>("#lists li");
    for (const item of items) {
      const text = `${item.dataset.places} ${item.textContent}`.toLowerCase();
      item.hidden = !words.every((word) => text.includes(word));
      ribbonOf(item.querySelector("a")?.hash.slice(1) ?? "")?.classList.toggle("filtered", item.hidden);
    }
    for (const group of all<HTMLElement>("#lists details")) group.hidden = !group.querySelector("li:not([hidden])");
    canvas?.classList.toggle("filtering", words.length > 0);
    const count = items.filter((item) => !item.hidden).length;
    (document.getElementById("matches") as HTMLElement).textContent =
      words.length > 0 ? `Showing ${count} of ${items.length}` : "";
    keepTabStopListed();
  }

  function actionFor(key: string, target: Element): (() => void) | undefined {
    const anywhere: Record<string, () => void> = { j: () => step(1), k: () => step(-1), "/": () => filter.focus() };
    if (target === filter) return key === "ArrowDown" || key === "Enter" ? () => goTo(listed()[0]) : undefined;
    if (!target.matches("#lists a")) return key === "Escape" ? () => current?.focus() : anywhere[key];
    const inList: Record<string, () => void> = {
      ArrowDown: anywhere.j,
      ArrowUp: anywhere.k,
      Home: () => goTo(listed()[0]),
      End: () => goTo(listed().at(-1)),
      Enter: () => {
        goTo(target as HTMLAnchorElement);
        detail.focus();
      },
    };
    return inList[key] ?? anywhere[key];
  }

  function onKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    const action = actionFor(event.key, event.target as Element);
    if (!action) return;
    event.preventDefault();
    action();
  }

  function onClick(event: MouseEvent): void {
    const anchor = (event.target as Element).closest("a");
    const link = linkTo.get(anchor?.getAttribute("href") ?? "");
    if (!anchor || !link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    choose(link, anchor.matches(".ribbon"));
    (detail.contains(anchor) ? detail : link).focus({ preventScroll: true });
    if (location.hash !== link.hash) history.pushState(null, "", link.hash);
  }

  /** A selection dragged down one version then leaves out the two beside it. */
  function onPointerDown(event: PointerEvent): void {
    detail.dataset.column = String((event.target as Element).closest("td")?.cellIndex ?? "");
  }

  function followAddress(): void {
    const link = linkTo.get(location.hash) ?? (location.hash === "" || !current ? links[0] : undefined);
    if (link) choose(link);
  }

  document.documentElement.classList.add("live");
  for (const link of links) link.tabIndex = -1;
  for (const group of all("#lists details")) group.addEventListener("toggle", keepTabStopListed);
  filter.addEventListener("input", applyFilter);
  detail.addEventListener("pointerdown", onPointerDown);
  document.addEventListener("keydown", onKey);
  document.addEventListener("click", onClick);
  window.addEventListener("hashchange", followAddress);
  followAddress();
}

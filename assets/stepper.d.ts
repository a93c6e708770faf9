export function watchRedexes(root: HTMLElement, take: (step: HTMLElement) => void): void;
export function walkGraph(): void;

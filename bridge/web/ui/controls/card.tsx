import type { ComponentChildren, VNode } from "preact";

interface CardProps {
  readonly title: string;
  /** Controls to show beside the title. */
  readonly tools?: ComponentChildren;
  /** Extra CSS classes. */
  readonly look?: string;
  readonly children?: ComponentChildren;
}

export function Card({ title, tools, look = "", children }: CardProps): VNode {
  return (
    <section class={`card ${look}`} aria-label={title}>
      <div class="row head">
        <h2>{title}</h2>
        {tools}
      </div>
      {children}
    </section>
  );
}

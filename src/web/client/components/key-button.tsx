import type { VNode } from 'preact'
import { useKeys } from '../state/use-keys.ts'

interface Props {
  readonly shortcut: string
  readonly label: string
  readonly note?: string
  /** Without it, the button is disabled. */
  readonly onPress?: () => void
}

/** A button that shows its key, and answers to it. */
export function KeyButton({ shortcut, label, note, onPress }: Props): VNode {
  useKeys({ [shortcut]: onPress })
  return (
    <button type="button" aria-keyshortcuts={shortcut} disabled={!onPress} onClick={onPress}>
      <span class="key" aria-hidden="true">
        {shortcut.toUpperCase()}
      </span>
      <span>
        {label}
        {note && <small>{note}</small>}
      </span>
    </button>
  )
}

// Small helpers for the page: finding, making and replacing elements, notices and questions.

export const one = (selector, within = document) => within.querySelector(selector);
export const all = (selector, within = document) => [...within.querySelectorAll(selector)];

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export const copyOf = (template) => one(template).content.cloneNode(true);

/** Listen on a holder for an event at any element of a kind, whenever that element was made. */
export function on(holder, type, selector, handle) {
  one(holder).addEventListener(type, (event) => {
    const target = event.target.closest?.(selector);
    if (target) handle(target, event);
  });
}

const overwrite = (holder, wanted) => holder.replaceChildren(...wanted.childNodes);

/** Leaves alone the parts that are already as wanted, so that the browser does not lay them out again. */
export function patch(holder, wanted) {
  const [olds, news] = [[...holder.childNodes], [...wanted.childNodes]];
  news.forEach((fresh, at) => {
    const old = olds[at];
    if (!old) holder.append(fresh);
    else if (old.isEqualNode(fresh)) return;
    else if (old.cloneNode().isEqualNode(fresh.cloneNode())) patch(old, fresh);
    else old.replaceWith(fresh);
  });
  for (const old of olds.slice(news.length)) old.remove();
}

/** Put the server's markup in a holder, and keep the focus, the caret and what was unfolded. */
export function replace(holder, html, put = overwrite) {
  const active = holder.contains(document.activeElement) ? document.activeElement : null;
  const folds = all("details[id]", holder).map((each) => [each.id, each.open]);
  const caret = active?.selectionStart == null ? null : [active.selectionStart, active.selectionEnd];
  put(holder, make("div", { innerHTML: html }));
  for (const [id, open] of folds) document.getElementById(id)?.toggleAttribute("open", open);
  const again = active?.id && document.getElementById(active.id);
  if (!again || again === active) return;
  if (caret) again.value = active.value;
  again.focus({ preventScroll: true });
  if (caret) again.setSelectionRange?.(...caret);
}

/** Unfold whatever hides an element. */
export function reveal(element) {
  for (let fold = element; (fold = fold.parentElement?.closest("details")); ) fold.open = true;
}

/** A notice replaces the last of its topic. `actions` are its buttons, by their labels. */
export function notify(topic, content, actions = {}) {
  dismiss(topic);
  const notice = make("div", { id: `notice-${topic}`, className: "notice" }, make("div", {}, content));
  for (const [label, act] of Object.entries({ ...actions, Dismiss() {} })) {
    const onclick = () => {
      notice.remove();
      act();
    };
    notice.append(make("button", { onclick }, label));
  }
  one("#notices").append(notice);
}

export function dismiss(topic) {
  for (const each of all(topic ? `#notice-${topic}` : ".notice")) each.remove();
}

export function notifyRefusal(topic, lead, reply) {
  notify(topic, make("div", {}, make("b", {}, lead), make("div", { innerHTML: reply.refused })));
}

/** Resolves to the label that was chosen, or to nothing. The first, which has the focus, is safe. */
export function question(text, labels) {
  const dialog = one("#question");
  one("p", dialog).textContent = text;
  one("form", dialog).replaceChildren(...labels.map((value) => make("button", { value }, value)));
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue)));
}

// Streamlit sends this with every rerun, so it only points to files that the browser keeps.
let loading;

export default async function (component) {
  const address = new URL(`component/${component.data.folders.mount}/mount.js`, document.baseURI);
  // All calls share one promise: separate imports end in any order, and an old picture could be last.
  loading ??= import(address.href).catch((problem) => {
    loading = undefined;
    throw problem;
  });
  // A settled promise does not wait for a frame, so a new picture comes with the rest of the page.
  return (await loading).render(component);
}

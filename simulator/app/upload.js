/** Sends a file to the app, and gives what was wrong with it, or "". */
async function sendFile(token, name, file, limit, refusal) {
  if (file.size > limit) return refusal;
  try {
    const address = `/upload/${token}?name=${encodeURIComponent(name)}`;
    return await (await fetch(address, { method: "POST", body: file })).text();
  } catch {
    return `${name} could not be read`;
  }
}

// A file that is dropped beside its place would otherwise replace the page.
for (const kind of ["dragover", "drop"]) {
  addEventListener(kind, (event) => event.target.type === "file" || event.preventDefault());
}

const shown = document.currentScript.dataset.version;
const isReport = document.querySelector("section");
history.scrollRestoration = "manual";
if (isReport) scrollTo(0, Number(sessionStorage.getItem("scrolled")));
setInterval(async () => {
  const version = await fetch("version").then((reply) => reply.text(), () => null);
  document.getElementById("stopped").hidden = version !== null;
  if (version !== null && version !== shown) {
    if (isReport) sessionStorage.setItem("scrolled", scrollY);
    location.reload();
  }
}, 300);

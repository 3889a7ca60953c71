// Saves what a canvas shows as a video, with the browser's own encoder.

const videoTypes = ["video/mp4;codecs=avc1", "video/webm;codecs=vp9", "video/webm", "video/mp4"];

// startVideo returns a function that ends the video and offers it as a file.
function startVideo(canvas, name, onFailure) {
  const mimeType = videoTypes.find((type) => globalThis.MediaRecorder?.isTypeSupported(type));
  if (!mimeType) throw new Error("this browser cannot record");
  const stream = canvas.captureStream(30);
  const recorder = new MediaRecorder(stream, { mimeType, videoBitsPerSecond: 4e6 });
  const chunks = [];
  recorder.addEventListener("dataavailable", ({ data }) => data.size && chunks.push(data));
  recorder.addEventListener("stop", () => {
    for (const track of stream.getTracks()) track.stop();
    if (chunks.length === 0) return onFailure(new Error("nothing was recorded"));
    const [type] = mimeType.split(";");
    const href = URL.createObjectURL(new Blob(chunks, { type }));
    Object.assign(element("a"), { href, download: `${name}.${type.split("/")[1]}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), minute);
  });
  recorder.start();
  return () => recorder.state !== "inactive" && recorder.stop();
}

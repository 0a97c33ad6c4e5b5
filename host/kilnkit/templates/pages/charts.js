const COLOURS = ["#a8431f", "#1f5fa8", "#2b7d46", "#7a4aa0", "#b07d00", "#148a94", "#555555", "#c2478c"];
const PRINT_WIDTH = 680;
const asText = (text) => text.replace(/&/g, "&amp;").replace(/</g, "&lt;"); // plotly reads tags in labels

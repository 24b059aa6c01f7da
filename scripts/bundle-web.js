// Bundles the web app.

"""What every layer needs of the machine: files, downloads, progress, parallel work and messages."""

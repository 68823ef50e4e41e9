<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.recitar.Recitar</id>
  <name>Recitar</name>
  <summary>Recover a singer from an old, noisy record</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-or-later</project_license>
  <description>
    <p>
      Recitar restores transfers of discs and cylinders. It takes out clicks, hum and hiss, keeps the
      whole record or the voice alone, and exports one side or an album. You can correct the singer's
      pitch on the spectrogram, and study the voice's envelopes and formants.
    </p>
  </description>
  <launchable type="desktop-id">recitar.desktop</launchable>
  <provides>
    <binary>recitar</binary>
    <binary>recitar-cli</binary>
    <mediatype>application/x-recitar</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="0.2.0" date="2027-01-02"/>
    <release version="0.1.0" date="2026-12-24"/>
  </releases>
</component>

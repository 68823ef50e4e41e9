<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-recitar">
    <comment>Recitar project or album</comment>
    <sub-class-of type="application/json"/>
    <icon name="recitar"/>
    <glob pattern="*.recitar"/>
    <glob pattern="*.album"/>
  </mime-type>
</mime-info>

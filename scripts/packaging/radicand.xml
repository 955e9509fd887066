<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-radicand">
    <comment>Radicand note</comment>
    <sub-class-of type="text/plain"/>
    <icon name="radicand"/>
    <glob pattern="*.rad"/>
  </mime-type>
</mime-info>

<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-sojourn">
    <comment>Sojourn model</comment>
    <sub-class-of type="text/plain"/>
    <icon name="sojourn"/>
    <glob pattern="*.sjn"/>
  </mime-type>
</mime-info>

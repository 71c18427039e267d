<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-busplan">
    <comment>busplanner project</comment>
    <sub-class-of type="application/zip"/>
    <icon name="busplanner"/>
    <glob pattern="*.busplan"/>
  </mime-type>
</mime-info>

<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-stowplanner">
    <comment>Stowage plan</comment>
    <sub-class-of type="application/zip"/>
    <icon name="stowplanner"/>
    <glob pattern="*.stow"/>
  </mime-type>
</mime-info>

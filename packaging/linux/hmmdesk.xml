<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-hmmdesk">
    <comment>hmmdesk project</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="hmmdesk"/>
    <glob pattern="*.hmmdesk"/>
  </mime-type>
</mime-info>

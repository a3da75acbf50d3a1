<!-- A build has no route out, so the test serves it the local repository on the engine's bridge. -->
<settings>
  <mirrors>
    <mirror>
      <id>local-repository</id>
      <mirrorOf>*</mirrorOf>
      <url>http://172.17.0.1:8000</url>
    </mirror>
  </mirrors>
</settings>

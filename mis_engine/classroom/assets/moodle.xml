<?xml version="1.0" encoding="UTF-8"?>
{% from "question.html" import solution, statement %}
<quiz>
{% for versions in by_number %}
{% set heading = "%02d %s" | format(loop.index, titles[versions[0].kind]) %}
  <question type="category">
    <category><text>$course$/top/{{ title | replace("/", "//") }}/{{ heading }}</text></category>
  </question>
{% for question in versions %}
  <question type="{{ 'multichoice' if question.nodes else 'numerical' }}">
    <name><text>{{ heading }}, version {{ loop.index }}</text></name>
    <questiontext format="html">
      <text>{{ statement(question, "@@PLUGINFILE@@/network.svg", names, links) | forceescape }}</text>
      <file name="network.svg" path="/" encoding="base64">{{ picture(question) }}</file>
    </questiontext>
    <generalfeedback format="html"><text>{{ solution(question) | forceescape }}</text></generalfeedback>
    <defaultgrade>1</defaultgrade>
{% if not question.nodes %}
    <answer fraction="100"><text>{{ question.solution }}</text><tolerance>0</tolerance></answer>
{% for message, values in question.mistakes.items() %}
{% for value in values if value.isdigit() %}
    <answer fraction="0">
      <text>{{ value }}</text><tolerance>0</tolerance>
      <feedback format="html"><text>{{ message | escape | forceescape }}</text></feedback>
    </answer>
{% endfor %}
{% endfor %}
{% else %}
    <single>false</single>
    <shuffleanswers>false</shuffleanswers>
    <answernumbering>none</answernumbering>
{% for name in names(question.task.network) %}
{% if loop.index0 not in question.given_seeds %}
    <answer fraction="{{ (100 / question.nodes | length) | round(5) if loop.index0 in question.nodes else -100 }}" format="html"><text>{{ name }}</text></answer>
{% endif %}
{% endfor %}
{% endif %}
  </question>
{% endfor %}
{% endfor %}
</quiz>

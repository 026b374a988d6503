BEGIN TRANSACTION;
CREATE TABLE absences (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	person_id INTEGER NOT NULL, 
	reported_at DATETIME NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	from_time TIME, 
	to_time TIME, 
	withdrawn_at DATETIME, 
	CONSTRAINT absences_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT absences_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "absences" VALUES(1,'ward',5,'2027-01-11 12:00:00.000000','2027-01-12','2027-01-12',NULL,NULL,NULL);
INSERT INTO "absences" VALUES(2,'ward',4,'2027-01-11 12:00:00.000000','2027-01-11','2027-01-11',NULL,NULL,NULL);
INSERT INTO "absences" VALUES(3,'ward',4,'2027-01-11 12:00:00.000000','2027-01-13','2027-01-13',NULL,NULL,NULL);
CREATE TABLE actuals (
	department VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	person_id INTEGER NOT NULL, 
	duty VARCHAR NOT NULL, 
	amount DOUBLE NOT NULL, 
	CONSTRAINT actuals_key PRIMARY KEY (department, day, person_id, duty), 
	CONSTRAINT actuals_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT actuals_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE audit (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	who VARCHAR NOT NULL, 
	what VARCHAR NOT NULL, 
	approved_by VARCHAR NOT NULL, 
	CONSTRAINT audit_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "audit" VALUES(1,'ward','2027-01-11 12:00:00.000000','the command line','Loaded a schedule for Mon Jan 11 to Fri Jan 15','');
INSERT INTO "audit" VALUES(2,'ward','2027-01-11 12:00:00.000000','Ben Ode','Ben Ode is out Tue Jan 12','');
INSERT INTO "audit" VALUES(3,'ward','2027-01-11 12:00:00.000000','radshift','Proposed repair, Tue Jan 12 became version 2. Tue Jan 12 · Eli Fox: off → Body','Hana Ito');
INSERT INTO "audit" VALUES(4,'ward','2027-01-11 12:00:00.000000','Ana Ruiz','Ana Ruiz is out Mon Jan 11','');
INSERT INTO "audit" VALUES(5,'ward','2027-01-11 12:00:00.000000','Ana Ruiz','Ana Ruiz is out Wed Jan 13','');
INSERT INTO "audit" VALUES(6,'ward','2027-01-11 12:00:00.000000','Hana Ito','Rejected: Proposed repair, Mon Jan 11 to Wed Jan 13','');
INSERT INTO "audit" VALUES(7,'ward','2027-01-11 12:00:00.000000','Hana Ito','Offered Neuro on Mon Jan 11','');
INSERT INTO "audit" VALUES(8,'ward','2027-01-11 12:00:00.000000','Cara Lind','Asked: leave, Tue Jan 26','');
INSERT INTO "audit" VALUES(9,'ward','2027-01-11 12:00:00.000000','Ana Ruiz','Asked for a swap: Ana Ruiz gives Neuro on Fri Jan 15 to Eli Fox.','');
CREATE TABLE closures (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	scanner VARCHAR NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	from_time TIME, 
	to_time TIME, 
	withdrawn_at DATETIME, 
	CONSTRAINT closures_department FOREIGN KEY(department) REFERENCES departments ("key")
);
CREATE TABLE departments (
	"key" VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	directory VARCHAR NOT NULL, 
	digest VARCHAR NOT NULL, 
	files BLOB NOT NULL, 
	refused_digest VARCHAR, 
	address VARCHAR NOT NULL, 
	CONSTRAINT departments_key PRIMARY KEY ("key")
);
INSERT INTO "departments" VALUES('ward','Ward','/var/lib/radshift/ward','094705a32b81a9bfbde01eb951ebd4abad0e40641d33889ce4fcdcacbce4bb95',X'504B0304140000000800C81C955DF1EE810D290100007D0200000F0000006465706172746D656E742E746F6D6CB551C14EC3300CBDE72BAC709DC6BA1D40200E63E238D88DC3D48369DC355A9314275155BE1EB79BA609AE2045719E1DBFF7E2DCC01A0C75C8C9914F101DB62D900FF9D0400AC0843178C08F90D31CDE7C3BC0DA23A037B041C6B16EC0A173E1C0E8E223BCB4166C84288C3457756087099EA0501E1DC941BF231BAD9275F415FC94593B625BE1EDA691FD10B452FBBDC96928CB4BD32B659682C1210ADC6B17BC9E814E99C6D093995093C750B3D5A58A499E247717F70F8B852C4562597CDC9DE16F8DE760867F96D88E83FA138DE519327D66CB74A2DB9EFFA16B06691579CE2D5DC9EF28742D411FF8087D434C901A1AA063AA89B53ADA895B9F30F98AB4AA429B9D3FD1EF2E792846875778F903AF44BF0A314D8DC50C963358952A881CF7368E660A998FFA06504B0304140000000800C81C955D4E6BEEA4B40000004B0100000900000073746166662E637376758F516A02311884DF738A1C60106D2FA0B61685AA656FF07733BA8124FF1277C5F5F44DD93EE842DF66E0E31BE62091D844F1019506622F31EA394BDB0CF8CA3C3133D5B48BC7F2F2585ECD5692D85DA7684A58F226B10D9C693EA36E3C4F980330C728D9561C788196F81FF6CEABAD44E1787D421CDBBE1B466655E6AADEDF319DC30207F659C713306B267B74C437D33337C75ADD50546F92C57EFAE4509734958D1A984DF0F6436F60F053CFDFE0AFCEFC00504B01021403140000000800C81C955DF1EE810D290100007D0200000F00000000000000000000008001000000006465706172746D656E742E746F6D6C504B01021403140000000800C81C955D4E6BEEA4B40000004B01000009000000000000000000000080015601000073746166662E637376504B0506000000000200020074000000310200000000',NULL,'http://127.0.0.1:35815');
CREATE TABLE jobs (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	lane VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	subject VARCHAR NOT NULL, 
	payload JSON NOT NULL, 
	attempts INTEGER NOT NULL, 
	stop BOOLEAN NOT NULL, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT jobs_department FOREIGN KEY(department) REFERENCES departments ("key")
);
CREATE TABLE links (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	token VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	person_id INTEGER, 
	CONSTRAINT links_one_token UNIQUE (token), 
	CONSTRAINT links_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT links_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "links" VALUES(1,'ward','Q0lR1cKEudfBsHvHpkEEDuqq9_nfnvFQ','schedule',NULL);
INSERT INTO "links" VALUES(2,'ward','TR3MUfo5aowwUqHgDpOaL8k0MAd4Jz0s','review',NULL);
INSERT INTO "links" VALUES(3,'ward','G07-DobcnUphb2ItNYyDuyt4nGU61do-','personal',1);
INSERT INTO "links" VALUES(4,'ward','aMK4TqLR1znQ4Stm1Ar-sXohMfM5F7bP','calendar',1);
INSERT INTO "links" VALUES(5,'ward','BxOic40xcqH1814fOxj9uzN_YhmCj2WI','calendar',NULL);
CREATE TABLE marks (
	department VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	CONSTRAINT marks_key PRIMARY KEY (department, name), 
	CONSTRAINT marks_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "marks" VALUES('ward','plan 2027-01-11');
INSERT INTO "marks" VALUES('ward','tidy 2027-01-11');
INSERT INTO "marks" VALUES('ward','file F00000042');
CREATE TABLE moves (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	version_id INTEGER NOT NULL, 
	person_id INTEGER NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	imposed BOOLEAN NOT NULL, 
	confirmed_at DATETIME, 
	chase_at DATETIME, 
	CONSTRAINT moves_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT moves_version_id FOREIGN KEY(version_id) REFERENCES versions (id), 
	CONSTRAINT moves_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "moves" VALUES(1,'ward',2,7,'2027-01-12','2027-01-12',1,NULL,'2027-01-11 13:00:00.000000');
CREATE TABLE offers (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	duty VARCHAR NOT NULL, 
	offered_by INTEGER NOT NULL, 
	trades JSON NOT NULL, 
	state VARCHAR NOT NULL, 
	CONSTRAINT offers_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT offers_offered_by FOREIGN KEY(offered_by) REFERENCES people (id)
);
INSERT INTO "offers" VALUES(1,'ward','2027-01-11','Neuro',1,'{"1": {"add": [["2027-01-11", "Neuro", 1]], "remove": []}, "2": {"add": [["2027-01-11", "Neuro", 2]], "remove": []}, "3": {"add": [["2027-01-11", "Neuro", 3]], "remove": []}, "7": {"add": [["2027-01-11", "Neuro", 7]], "remove": []}}','open');
CREATE TABLE outbox (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	"key" VARCHAR NOT NULL, 
	recipient VARCHAR NOT NULL, 
	topic VARCHAR, 
	message JSON NOT NULL, 
	replaces_id INTEGER, 
	home_of INTEGER, 
	attachment VARCHAR, 
	state VARCHAR NOT NULL, 
	tried BOOLEAN NOT NULL, 
	channel VARCHAR, 
	ts VARCHAR, 
	error VARCHAR, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT outbox_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT outbox_home_of FOREIGN KEY(home_of) REFERENCES people (id)
);
INSERT INTO "outbox" VALUES(1,'ward','e83c95778b344e7fbe3d0b11c7dd0c72','hana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Tue Jan 12*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ben Ode is out Tue Jan 12 (Body)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*1 move*", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12 \u00b7 Eli Fox: off \u2192 Body", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/5", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "ward/6", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:35815/review/TR3MUfo5aowwUqHgDpOaL8k0MAd4Jz0s/1|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/7", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":1}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Tue Jan 12 \u00b7 Eli Fox: off \u2192 Body", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}]}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797824297.000010',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(2,'ward','87779386333e4dbfaa8921885a359fcc','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Tue Jan 12*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ben Ode is out Tue Jan 12 (Body)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*1 move*", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12 \u00b7 Eli Fox: off \u2192 Body", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/5", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "ward/6", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:35815/review/TR3MUfo5aowwUqHgDpOaL8k0MAd4Jz0s/1|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/7", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":1}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Tue Jan 12 \u00b7 Eli Fox: off \u2192 Body", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}]}]}]}',NULL,NULL,NULL,'sent',1,'D00000002','1797824297.000011',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(3,'ward','546c62ee2ab143cca99728e5eca6c1dc','hana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Tue Jan 12*\nApproved by Hana Ito.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ben Ode is out Tue Jan 12", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Tue Jan 12 \u00b7 Eli Fox: off \u2192 Body", "verbatim": true}}]}',1,NULL,NULL,'sent',1,'D00000001','1797824297.000010',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(4,'ward','b1c3fd90b46543c19f4a501433626db1','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Tue Jan 12*\nApproved by Hana Ito.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ben Ode is out Tue Jan 12", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Tue Jan 12 \u00b7 Eli Fox: off \u2192 Body", "verbatim": true}}]}',2,NULL,NULL,'sent',1,'D00000002','1797824297.000011',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(5,'ward','f35f835315884ce9b98580153d62a3b5','#radiology',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*The schedule for Mon Jan 11 to Fri Jan 15 has changed*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ben Ode is out Tue Jan 12", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*Moves*\n\u2022 Tue Jan 12 \u00b7 Eli Fox: off \u2192 Body", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:35815/schedule/Q0lR1cKEudfBsHvHpkEEDuqq9_nfnvFQ?day=2027-01-12|Open the schedule>", "verbatim": true}}, {"block_id": "ward/4", "type": "context", "elements": [{"type": "mrkdwn", "text": "Version 2. Approved by Hana Ito.", "verbatim": true}]}]}',NULL,NULL,'version 2','sent',1,'C00000008','1797824298.000014',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(6,'ward','e3b33a6226a74e3cb97a2fe79fcb3c64','eli@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Your schedule has changed*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ben Ode is out Tue Jan 12", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12: off \u2192 Body", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why me?", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}}, {"block_id": "ward/3", "type": "actions", "elements": [{"type": "button", "action_id": "Confirm/0", "text": {"type": "plain_text", "text": "Got it", "emoji": false}, "value": "{\"move\":1}", "style": "primary"}]}]}',NULL,NULL,NULL,'sent',1,'D00000007','1797824298.000012',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(7,'ward','fd3420e3ef784a29a713586df50618d1','ben@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "You are taken off Body on Tue Jan 12. You have nothing to make up.", "verbatim": true}}]}',NULL,NULL,NULL,'sent',1,'D00000005','1797824298.000013',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(8,'ward','3a2c380e72154096a3f6278f43c6b19b','hana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Mon Jan 11 to Wed Jan 13*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Mon Jan 11 (Neuro)\n\u2022 Ana Ruiz is out Wed Jan 13 (Neuro)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*2 moves*", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Omar Reyes: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":2,\"move\":0}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Wed Jan 13 \u00b7 Omar Reyes: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":2,\"move\":1}"}}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/6", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "ward/7", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:35815/review/TR3MUfo5aowwUqHgDpOaL8k0MAd4Jz0s/2|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/8", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":2}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":2}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":2}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Mon Jan 11 \u00b7 Omar Reyes: off \u2192 Neuro", "emoji": false}, "value": "{\"proposal\":2,\"move\":0}"}, {"text": {"type": "plain_text", "text": "Wed Jan 13 \u00b7 Omar Reyes: off \u2192 Neuro", "emoji": false}, "value": "{\"proposal\":2,\"move\":1}"}]}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797824298.000019',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(9,'ward','30407f5797a6424aa3ca926c04324c61','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Mon Jan 11 to Wed Jan 13*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Mon Jan 11 (Neuro)\n\u2022 Ana Ruiz is out Wed Jan 13 (Neuro)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*2 moves*", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Omar Reyes: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":2,\"move\":0}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Wed Jan 13 \u00b7 Omar Reyes: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":2,\"move\":1}"}}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/6", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "ward/7", "type": "section", "text": {"type": "mrkdwn", "text": "<http://127.0.0.1:35815/review/TR3MUfo5aowwUqHgDpOaL8k0MAd4Jz0s/2|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/8", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":2}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":2}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":2}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Mon Jan 11 \u00b7 Omar Reyes: off \u2192 Neuro", "emoji": false}, "value": "{\"proposal\":2,\"move\":0}"}, {"text": {"type": "plain_text", "text": "Wed Jan 13 \u00b7 Omar Reyes: off \u2192 Neuro", "emoji": false}, "value": "{\"proposal\":2,\"move\":1}"}]}]}]}',NULL,NULL,NULL,'sent',1,'D00000002','1797824298.000020',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(10,'ward','d3c9675302df46e29112c55499d79ea7','hana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Mon Jan 11 to Wed Jan 13*\nRejected by Hana Ito.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Mon Jan 11\n\u2022 Ana Ruiz is out Wed Jan 13", "verbatim": true}}]}',8,NULL,NULL,'sent',1,'D00000001','1797824298.000019',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(11,'ward','719c60c6659b4a9bb0889f2dadecdbd5','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Mon Jan 11 to Wed Jan 13*\nRejected by Hana Ito.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Mon Jan 11\n\u2022 Ana Ruiz is out Wed Jan 13", "verbatim": true}}]}',9,NULL,NULL,'sent',1,'D00000002','1797824298.000020',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(12,'ward','7bdbe12b8be9449c9d3dc06055f0c8d8','cara@example.org',NULL,'{"blocks": []}',NULL,6,NULL,'sent',1,NULL,NULL,NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(13,'ward','4342e2359a3b4b388378f8f508ae2199','cara@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "I have asked the chiefs for your leave, Tue Jan 26.", "verbatim": true}}, {"block_id": "ward/1", "type": "actions", "elements": [{"type": "button", "action_id": "WithdrawRequest/0", "text": {"type": "plain_text", "text": "Withdraw", "emoji": false}, "value": "{\"request\":1}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000006','1797824299.000028',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(14,'ward','9c7bedfabaf64911abe3c4f0fa70f100','ana@example.org',NULL,'{"blocks": []}',NULL,4,NULL,'sent',1,NULL,NULL,NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(15,'ward','0ee8939e9f5a44d99aa22545a1cef3cb','hana@example.org','offers 1','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Open shift: Neuro on Mon Jan 11*\nYou would work Neuro on Mon Jan 11. The first to claim it gets it.", "verbatim": true}}, {"block_id": "ward/1", "type": "actions", "elements": [{"type": "button", "action_id": "Claim/0", "text": {"type": "plain_text", "text": "Claim it", "emoji": false}, "value": "{\"offer\":1}", "style": "primary"}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797824300.000029',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(16,'ward','a7b938d55d1847ca9b5894f071dbf01a','omar@example.org','offers 1','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Open shift: Neuro on Mon Jan 11*\nYou would work Neuro on Mon Jan 11. The first to claim it gets it.", "verbatim": true}}, {"block_id": "ward/1", "type": "actions", "elements": [{"type": "button", "action_id": "Claim/0", "text": {"type": "plain_text", "text": "Claim it", "emoji": false}, "value": "{\"offer\":1}", "style": "primary"}]}]}',NULL,NULL,NULL,'sent',1,'D00000002','1797824300.000030',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(17,'ward','f11df65503ed424d8f1827f63faf4881','dev@example.org','offers 1','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Open shift: Neuro on Mon Jan 11*\nYou would work Neuro on Mon Jan 11. The first to claim it gets it.", "verbatim": true}}, {"block_id": "ward/1", "type": "actions", "elements": [{"type": "button", "action_id": "Claim/0", "text": {"type": "plain_text", "text": "Claim it", "emoji": false}, "value": "{\"offer\":1}", "style": "primary"}]}]}',NULL,NULL,NULL,'sent',1,'D00000003','1797824300.000032',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(18,'ward','e77b23c9009f410d8c379c6d786b21cd','eli@example.org','offers 1','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Open shift: Neuro on Mon Jan 11*\nYou would work Neuro on Mon Jan 11. The first to claim it gets it.", "verbatim": true}}, {"block_id": "ward/1", "type": "actions", "elements": [{"type": "button", "action_id": "Claim/0", "text": {"type": "plain_text", "text": "Claim it", "emoji": false}, "value": "{\"offer\":1}", "style": "primary"}]}]}',NULL,NULL,NULL,'sent',1,'D00000007','1797824300.000031',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(19,'ward','5b8e32127b4744758a52eec175b82cd4','hana@example.org','offers 1','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "I have offered Neuro on Mon Jan 11 to Hana Ito, Omar Reyes, Dev Rao and Eli Fox.", "verbatim": true}}, {"block_id": "ward/1", "type": "actions", "elements": [{"type": "button", "action_id": "WithdrawOffer/0", "text": {"type": "plain_text", "text": "Withdraw the offer", "emoji": false}, "value": "{\"offer\":1}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797824300.000033',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(20,'ward','bc75d17e2deb45dcb53d61935e03104b','hana@example.org','requests 1','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Cara Lind asks for leave, Tue Jan 26*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Cover does not suffer.", "verbatim": true}}, {"block_id": "ward/2", "type": "actions", "elements": [{"type": "button", "action_id": "DecideLeave/0", "text": {"type": "plain_text", "text": "Grant", "emoji": false}, "value": "{\"request\":1,\"grant\":true}", "style": "primary"}, {"type": "button", "action_id": "DecideLeave/1", "text": {"type": "plain_text", "text": "Decline", "emoji": false}, "value": "{\"request\":1,\"grant\":false}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797824300.000036',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(21,'ward','9c6b528d3ea3422493eca59ca79ba831','omar@example.org','requests 1','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Cara Lind asks for leave, Tue Jan 26*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Cover does not suffer.", "verbatim": true}}, {"block_id": "ward/2", "type": "actions", "elements": [{"type": "button", "action_id": "DecideLeave/0", "text": {"type": "plain_text", "text": "Grant", "emoji": false}, "value": "{\"request\":1,\"grant\":true}", "style": "primary"}, {"type": "button", "action_id": "DecideLeave/1", "text": {"type": "plain_text", "text": "Decline", "emoji": false}, "value": "{\"request\":1,\"grant\":false}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000002','1797824300.000034',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(22,'ward','7e15538e9b4f4698bbfa3cb112b4ec50','ana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Neuro on Fri Jan 15*\nChoose whom to ask. The rules hold for each of these.", "verbatim": true}}, {"block_id": "ward/1", "type": "actions", "elements": [{"type": "static_select", "action_id": "OfferSwap/0", "placeholder": {"type": "plain_text", "text": "Give it to", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Hana Ito", "emoji": false}, "value": "{\"swap\":1}"}, {"text": {"type": "plain_text", "text": "Omar Reyes", "emoji": false}, "value": "{\"swap\":2}"}, {"text": {"type": "plain_text", "text": "Dev Rao", "emoji": false}, "value": "{\"swap\":3}"}, {"text": {"type": "plain_text", "text": "Eli Fox", "emoji": false}, "value": "{\"swap\":4}"}]}, {"type": "static_select", "action_id": "OfferSwap/1", "placeholder": {"type": "plain_text", "text": "Swap with", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Cara Lind: Mammo on Fri Jan 15", "emoji": false}, "value": "{\"swap\":5}"}, {"text": {"type": "plain_text", "text": "Ben Ode: Body on Fri Jan 15", "emoji": false}, "value": "{\"swap\":6}"}]}]}]}',NULL,NULL,NULL,'sent',1,'D00000004','1797824300.000035',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(23,'ward','4299563689c9466e8183a9c15231b419','eli@example.org','swaps 4','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Ana Ruiz asks you for a swap*\nAna Ruiz gives Neuro on Fri Jan 15 to Eli Fox.", "verbatim": true}}, {"block_id": "ward/1", "type": "actions", "elements": [{"type": "button", "action_id": "AcceptSwap/0", "text": {"type": "plain_text", "text": "Accept", "emoji": false}, "value": "{\"swap\":4}", "style": "primary"}, {"type": "button", "action_id": "DeclineSwap/1", "text": {"type": "plain_text", "text": "Decline", "emoji": false}, "value": "{\"swap\":4}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000007','1797824300.000038',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(24,'ward','8542d30911b64cbfbc41245efe4061bb','ben@example.org',NULL,'{"blocks": []}',NULL,5,NULL,'sent',1,NULL,NULL,NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(25,'ward','ba54b0e327b249f69713db1603ef3eb1','ben@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Body on Thu Jan 14*\nChoose whom to ask. The rules hold for each of these.", "verbatim": true}}, {"block_id": "ward/1", "type": "actions", "elements": [{"type": "static_select", "action_id": "OfferSwap/0", "placeholder": {"type": "plain_text", "text": "Give it to", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Hana Ito", "emoji": false}, "value": "{\"swap\":7}"}, {"text": {"type": "plain_text", "text": "Omar Reyes", "emoji": false}, "value": "{\"swap\":8}"}, {"text": {"type": "plain_text", "text": "Dev Rao", "emoji": false}, "value": "{\"swap\":9}"}, {"text": {"type": "plain_text", "text": "Eli Fox", "emoji": false}, "value": "{\"swap\":10}"}]}, {"type": "static_select", "action_id": "OfferSwap/1", "placeholder": {"type": "plain_text", "text": "Swap with", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Ana Ruiz: Neuro on Thu Jan 14", "emoji": false}, "value": "{\"swap\":11}"}]}]}]}',NULL,NULL,NULL,'sent',1,'D00000005','1797824300.000041',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(26,'ward','db8e23a267c2460fb423a6f58d5efeaa','hana@example.org','uploads 1','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*staff.csv would change this*\n\u2022 Fay Wong joins the staff.", "verbatim": true}}, {"block_id": "ward/1", "type": "actions", "elements": [{"type": "button", "action_id": "ApplyUpload/0", "text": {"type": "plain_text", "text": "Apply", "emoji": false}, "value": "{\"upload\":1}", "style": "primary"}, {"type": "button", "action_id": "DiscardUpload/1", "text": {"type": "plain_text", "text": "Discard", "emoji": false}, "value": "{\"upload\":1}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797824300.000045',NULL,'2027-01-11 12:00:00.000000');
CREATE TABLE people (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	email VARCHAR NOT NULL, 
	slack_id VARCHAR NOT NULL, 
	role VARCHAR NOT NULL, 
	active BOOLEAN NOT NULL, 
	preferences JSON NOT NULL, 
	CONSTRAINT people_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "people" VALUES(1,'ward','Hana Ito','hana@example.org','','chief',1,'{}');
INSERT INTO "people" VALUES(2,'ward','Omar Reyes','omar@example.org','','chief',1,'{}');
INSERT INTO "people" VALUES(3,'ward','Dev Rao','dev@example.org','','deputy',1,'{}');
INSERT INTO "people" VALUES(4,'ward','Ana Ruiz','ana@example.org','','',1,'{}');
INSERT INTO "people" VALUES(5,'ward','Ben Ode','ben@example.org','','',1,'{}');
INSERT INTO "people" VALUES(6,'ward','Cara Lind','cara@example.org','','',1,'{}');
INSERT INTO "people" VALUES(7,'ward','Eli Fox','eli@example.org','','',1,'{}');
CREATE TABLE periods (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	start DATE NOT NULL, 
	"end" DATE NOT NULL, 
	version_id INTEGER NOT NULL, 
	CONSTRAINT periods_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT periods_version_id FOREIGN KEY(version_id) REFERENCES versions (id)
);
INSERT INTO "periods" VALUES(1,'ward','2027-01-11','2027-01-15',2);
CREATE TABLE proposals (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	start DATE NOT NULL, 
	"end" DATE NOT NULL, 
	base_id INTEGER, 
	inputs VARCHAR NOT NULL, 
	ask JSON NOT NULL, 
	content BLOB NOT NULL, 
	summary JSON NOT NULL, 
	state VARCHAR NOT NULL, 
	outcome VARCHAR NOT NULL, 
	created_at DATETIME NOT NULL, 
	needed_by DATETIME NOT NULL, 
	chased INTEGER NOT NULL, 
	chased_at DATETIME NOT NULL, 
	CONSTRAINT proposals_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT proposals_base_id FOREIGN KEY(base_id) REFERENCES versions (id)
);
INSERT INTO "proposals" VALUES(1,'ward','repair','2027-01-11','2027-01-15',1,'018dd7ad9029b32f3ace645937c1d585e3388d28fa2a2d6e545ccea362f0c346','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15"}',X'789C55CFB10AC32010C6F177B9D980A7A6818CDDDB17080E82121C34A0762825EF5E2594DE8DFF8FDF097EA036571AACA0A45A268913220808D9D369EE93AB35EE3985DC2AACDB2605DC0FFF06315B31E2E1523A40DCAE7A8657E9657AE10F2E5710880C2AFAA2625031A829D40C6A060D85864143A0159062ADC18F7FE1FFA6EF7B8963B5E717D63F524C','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15", "out": [{"name": "Ben Ode", "first": "2027-01-12", "last": "2027-01-12"}], "lost": [["2027-01-12", "Body", "Ben Ode"]], "changes": [{"day": "2027-01-12", "name": "Eli Fox", "before": [], "after": ["Body"]}], "verdict": "Proven the smallest repair.", "status": "optimal"}','approved','Approved by Hana Ito.','2027-01-11 12:00:00.000000','2027-01-12 14:00:00.000000',0,'2027-01-11 12:00:00.000000');
INSERT INTO "proposals" VALUES(2,'ward','repair','2027-01-11','2027-01-15',2,'d3d617c1e6dde1d011ae37c9fac1a42f157b546bb436e236d71bdd174b89e292','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15"}',X'789C5D8F410AC3201045EF32EB09386A1AC8B2FBF602C185A004171A50BB282577AF216D19BB7C9FF73F332F28D5E60A334821A741D04004083E391E8D2DB2A58435459F6A81795904C275734FC0D1E001371BE3067839E9EE1FB9916C445F713A8189F4137523C9176527CA6E51715175A2EA16351775276A261A84184AF1EEF3175BA0BF9B7867CDE16898FD0D38085A24','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15", "out": [{"name": "Ana Ruiz", "first": "2027-01-11", "last": "2027-01-11"}, {"name": "Ana Ruiz", "first": "2027-01-13", "last": "2027-01-13"}], "lost": [["2027-01-11", "Neuro", "Ana Ruiz"], ["2027-01-13", "Neuro", "Ana Ruiz"]], "changes": [{"day": "2027-01-11", "name": "Omar Reyes", "before": [], "after": ["Neuro"]}, {"day": "2027-01-13", "name": "Omar Reyes", "before": [], "after": ["Neuro"]}], "verdict": "Proven the smallest repair.", "status": "optimal"}','rejected','Rejected by Hana Ito.','2027-01-11 12:00:00.000000','2027-01-11 14:00:00.000000',0,'2027-01-11 12:00:00.000000');
CREATE TABLE requests (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	person_id INTEGER NOT NULL, 
	kind VARCHAR NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	duty VARCHAR NOT NULL, 
	state VARCHAR NOT NULL, 
	CONSTRAINT requests_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT requests_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "requests" VALUES(1,'ward',6,'leave','2027-01-26','2027-01-26','','asked');
CREATE TABLE swaps (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	asker_id INTEGER NOT NULL, 
	colleague_id INTEGER NOT NULL, 
	day DATE NOT NULL, 
	trade JSON NOT NULL, 
	state VARCHAR NOT NULL, 
	CONSTRAINT swaps_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT swaps_asker_id FOREIGN KEY(asker_id) REFERENCES people (id), 
	CONSTRAINT swaps_colleague_id FOREIGN KEY(colleague_id) REFERENCES people (id)
);
INSERT INTO "swaps" VALUES(1,'ward',4,1,'2027-01-15','{"add": [["2027-01-15", "Neuro", 1]], "remove": [["2027-01-15", "Neuro", 4]]}','suggested');
INSERT INTO "swaps" VALUES(2,'ward',4,2,'2027-01-15','{"add": [["2027-01-15", "Neuro", 2]], "remove": [["2027-01-15", "Neuro", 4]]}','suggested');
INSERT INTO "swaps" VALUES(3,'ward',4,3,'2027-01-15','{"add": [["2027-01-15", "Neuro", 3]], "remove": [["2027-01-15", "Neuro", 4]]}','suggested');
INSERT INTO "swaps" VALUES(4,'ward',4,7,'2027-01-15','{"add": [["2027-01-15", "Neuro", 7]], "remove": [["2027-01-15", "Neuro", 4]]}','asked');
INSERT INTO "swaps" VALUES(5,'ward',4,6,'2027-01-15','{"add": [["2027-01-15", "Mammo", 4], ["2027-01-15", "Neuro", 6]], "remove": [["2027-01-15", "Mammo", 6], ["2027-01-15", "Neuro", 4]]}','suggested');
INSERT INTO "swaps" VALUES(6,'ward',4,5,'2027-01-15','{"add": [["2027-01-15", "Body", 4], ["2027-01-15", "Neuro", 5]], "remove": [["2027-01-15", "Body", 5], ["2027-01-15", "Neuro", 4]]}','suggested');
INSERT INTO "swaps" VALUES(7,'ward',5,1,'2027-01-14','{"add": [["2027-01-14", "Body", 1]], "remove": [["2027-01-14", "Body", 5]]}','suggested');
INSERT INTO "swaps" VALUES(8,'ward',5,2,'2027-01-14','{"add": [["2027-01-14", "Body", 2]], "remove": [["2027-01-14", "Body", 5]]}','suggested');
INSERT INTO "swaps" VALUES(9,'ward',5,3,'2027-01-14','{"add": [["2027-01-14", "Body", 3]], "remove": [["2027-01-14", "Body", 5]]}','suggested');
INSERT INTO "swaps" VALUES(10,'ward',5,7,'2027-01-14','{"add": [["2027-01-14", "Body", 7]], "remove": [["2027-01-14", "Body", 5]]}','suggested');
INSERT INTO "swaps" VALUES(11,'ward',5,4,'2027-01-14','{"add": [["2027-01-14", "Body", 4], ["2027-01-14", "Neuro", 5]], "remove": [["2027-01-14", "Body", 5], ["2027-01-14", "Neuro", 4]]}','suggested');
CREATE TABLE uploads (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	filename VARCHAR NOT NULL, 
	content BLOB NOT NULL, 
	digest VARCHAR NOT NULL, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT uploads_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "uploads" VALUES(1,'ward','staff.csv',X'4E616D652C456D61696C2C526F6C652C4D616D6D6F6772617068792C507265666572656E636520312C507265666572656E636520322C507265666572656E636520330A48616E612049746F2C68616E61406578616D706C652E6F72672C63686965662C302C2C2C0A4F6D61722052657965732C6F6D6172406578616D706C652E6F72672C63686965662C302C2C2C0A4465762052616F2C646576406578616D706C652E6F72672C6465707574792C302C2C2C0A416E61205275697A2C616E61406578616D706C652E6F72672C2C312C4E6575726F2C4D616D6D6F2C0A42656E204F64652C62656E406578616D706C652E6F72672C2C302C426F64792C2C0A43617261204C696E642C63617261406578616D706C652E6F72672C2C312C4D616D6D6F2C2C0A456C6920466F782C656C69406578616D706C652E6F72672C2C302C2C4E6575726F2C426F64790A46617920576F6E672C666179406578616D706C652E6F72672C2C312C2C2C0A','094705a32b81a9bfbde01eb951ebd4abad0e40641d33889ce4fcdcacbce4bb95','2027-01-11 12:00:00.000000');
CREATE TABLE versions (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	start DATE NOT NULL, 
	"end" DATE NOT NULL, 
	number INTEGER NOT NULL, 
	content BLOB NOT NULL, 
	proposal_id INTEGER, 
	published_at DATETIME NOT NULL, 
	CONSTRAINT versions_one_proposal_id UNIQUE (proposal_id), 
	CONSTRAINT versions_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "versions" VALUES(1,'ward','2027-01-11','2027-01-15',1,X'789C55CF310AC3300C85E1BB6856C0B29D1632766F2F6032186282073B60B94329B97BDD7691B6F78B6FD11BB8C7D661016BEC753234110142AA9B3CCDE31499F35E4BAA9D6109C120DC8EED0538AFF88D7B2CE500BCFCEB919E6D941F45129282A4A095D02A681574123A059D825E42AFA01770452899398D97C3D87BCBBF757E0012CE4F02',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "versions" VALUES(2,'ward','2027-01-11','2027-01-15',2,X'789C55CFB10AC32010C6F177B9D980A7A6818CDDDB17080E82121C34A0762825EF5E2594DE8DFF8FDF097EA036571AACA0A45A268913220808D9D369EE93AB35EE3985DC2AACDB2605DC0FFF06315B31E2E1523A40DCAE7A8657E9657AE10F2E5710880C2AFAA2625031A829D40C6A060D85864143A0159062ADC18F7FE1FFA6EF7B8963B5E717D63F524C',1,'2027-01-11 12:00:00.000000');
CREATE INDEX audit_by_department ON audit (department);
CREATE INDEX closures_by_department_last ON closures (department, last);
CREATE INDEX people_by_department ON people (department);
CREATE INDEX people_by_email ON people (email);
CREATE INDEX people_by_slack_id ON people (slack_id);
CREATE UNIQUE INDEX versions_by_department_start_number ON versions (department, start, number);
CREATE INDEX absences_by_department_last ON absences (department, last);
CREATE INDEX links_by_department_kind_person_id ON links (department, kind, person_id);
CREATE INDEX moves_by_department_last ON moves (department, last);
CREATE INDEX offers_by_department_state ON offers (department, state);
CREATE INDEX outbox_by_department_topic ON outbox (department, topic);
CREATE INDEX outbox_by_state ON outbox (state);
CREATE UNIQUE INDEX periods_by_department_end ON periods (department, "end");
CREATE INDEX proposals_by_department_state ON proposals (department, state);
CREATE INDEX requests_by_department_last ON requests (department, last);
CREATE INDEX swaps_by_department_state ON swaps (department, state);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('people',7);
INSERT INTO "sqlite_sequence" VALUES('links',5);
INSERT INTO "sqlite_sequence" VALUES('versions',2);
INSERT INTO "sqlite_sequence" VALUES('periods',1);
INSERT INTO "sqlite_sequence" VALUES('audit',9);
INSERT INTO "sqlite_sequence" VALUES('absences',3);
INSERT INTO "sqlite_sequence" VALUES('jobs',8);
INSERT INTO "sqlite_sequence" VALUES('proposals',2);
INSERT INTO "sqlite_sequence" VALUES('outbox',26);
INSERT INTO "sqlite_sequence" VALUES('moves',1);
INSERT INTO "sqlite_sequence" VALUES('offers',1);
INSERT INTO "sqlite_sequence" VALUES('requests',1);
INSERT INTO "sqlite_sequence" VALUES('swaps',11);
INSERT INTO "sqlite_sequence" VALUES('uploads',1);
COMMIT;
